// The program's buffered output.

#ifndef RTSHIM_SHIM_NATIVE_HOST_STREAMS_H_
#define RTSHIM_SHIM_NATIVE_HOST_STREAMS_H_

namespace rtshim::host {

// Writes what it has left in its stdio and iostream buffers. This takes none of
// the streams' locks, which suspended threads may hold.
void FlushStreams();

}  // namespace rtshim::host

#endif  // RTSHIM_SHIM_NATIVE_HOST_STREAMS_H_
