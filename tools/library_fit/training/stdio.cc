// Unformatted input and output.

#include <cstdio>
#include <cstdlib>

#include "training.h"

namespace training {

void TrainStdio() {
  static char buffer[70000];
  FILE* file = std::tmpfile();
  char* line = nullptr;
  size_t room = 0;
  for (const size_t n : kSizes) {
    const std::string text = RandomText(n) + "\n";
    MEASURE(std::puts(text.c_str()));
    MEASURE(std::fwrite(text.data(), 1, text.size(), stdout));
    std::rewind(file);
    MEASURE(std::fputs(text.c_str(), file));
    std::rewind(file);
    MEASURE(Hide(std::fread(buffer, 1, text.size(), file)));
    std::rewind(file);
    MEASURE(Hide(std::fgets(buffer, sizeof(buffer), file)));
    std::rewind(file);
    MEASURE(Hide(getdelim(&line, &room, '\n', file)));
  }
  std::free(line);
  std::rewind(file);
  MEASURE(std::fwrite(buffer, 1, 8192, file));
  std::rewind(file);
  MEASURE(Hide(std::fread(buffer, 1, 8192, file)));
  std::rewind(file);
  Measure([&](int) { Hide(std::fgetc(file)); }, 9000);
  Measure([&](int) { std::ungetc(std::getc(file), file); }, 9000);
  Measure([&](int) { Hide(getc_unlocked(file)); }, 9000);
  Measure([&](int) { std::fputc('a', stdout); }, 9000);
  Measure([&](int) { putc_unlocked('a', stdout); }, 9000);
  MEASURE(std::fputc('a', stdout); std::fflush(stdout));
  MEASURE(std::fseek(file, i * 100, SEEK_SET));
  MEASURE(Hide(std::ftell(file)));
  MEASURE(std::rewind(file));
  MEASURE(Hide(std::feof(file)));
  MEASURE(Hide(std::ferror(file)));
  MEASURE(std::clearerr(file));
  MEASURE(Hide(fileno(file)));
  FILE* files[kRepeats];
  Measure([&](int i) { files[i] = std::fopen("/dev/null", "r"); });
  Measure([&](int i) { std::setvbuf(files[i], nullptr, _IONBF, 0); });
  Measure([&](int i) { std::fclose(files[kRepeats - 1 - i]); });
  std::fclose(file);
}

}  // namespace training
