// A media system after section 5.4.5 of Razaghi (2014). Its threads ask for no
// priorities and no cores: the target files beside this one map them.

#ifndef RTSHIM_APPS_MEDIA_MEDIA_H_
#define RTSHIM_APPS_MEDIA_MEDIA_H_

#include "../common/devices.h"

struct Job {
  int frames;
  struct Delays delays;  // From a frame's arrival until it is done.
  const char* output;    // Where the video goes, or null.
};

// Each takes a Job.
void* DecodeAudio(void* job);
void* EncodeVideo(void* job);

#endif  // RTSHIM_APPS_MEDIA_MEDIA_H_
