// More members of std::string and of the streams, one at a time.

#include <fstream>
#include <iomanip>
#include <iostream>
#include <sstream>
#include <string_view>

#include "training.h"

// Private members, which optimised code calls from the library's headers.
void WidenAll(const std::ctype<char>*) asm("_ZNKSt5ctypeIcE13_M_widen_initEv");
void InsertPointer(std::ostream*,
                   const void*) asm("_ZNSo9_M_insertIPKvEERSoT_");

namespace training {
namespace {

struct Allocator : std::allocator<char> {};

void TrainAccessors() {
  std::string text = RandomText(12);
  const std::string& view = text;
  MEASURE(Hide(view.at(1)));
  MEASURE(Hide(view.front()));
  MEASURE(Hide(view.back()));
  MEASURE(Hide(view.cbegin().base()));
  MEASURE(Hide(view.cend().base()));
  MEASURE(Hide(view.max_size()));
  MEASURE(Hide(std::string_view(view).size()));
  MEASURE(Hide(text.front()));
  MEASURE(Hide(text.rbegin().base().base()));
  MEASURE(Hide(text.rend().base().base()));
  Measure([&](int) { Hide(text.data()); }, kMany);
  Measure([&](int) { view.get_allocator(); }, kMany);
  text.resize(kRepeats + 1);
  MEASURE(text.pop_back());
  MEASURE(text = 'a');
  const Allocator original;
  MEASURE(const std::string empty(original));
  Measure([](int) { const Allocator made; }, kMany);
  Measure([&](int) { const Allocator copy = original; }, kMany);
  Measure([&](int) { const std::allocator<char> copy = original; }, kMany);
}

void TrainStringsOf(size_t n) {
  std::string text = RandomText(n);
  const std::string same = text;
  const std::string blanks(n, ' ');
  MEASURE(Hide(text.rfind("!?")));
  MEASURE(Hide(text.rfind("!?", n, 2)));
  MEASURE(Hide(text.find_last_of(" ,")));
  MEASURE(Hide(text.find_last_of(" ,", n, 2)));
  MEASURE(Hide(blanks.find_last_not_of(" ,")));
  MEASURE(Hide(blanks.find_last_not_of(" ,", n, 2)));
  MEASURE(Hide(blanks.find_first_not_of(" ,")));
  MEASURE(Hide(blanks.find_first_not_of(' ')));
  MEASURE(Hide(text.compare(0, n, same.c_str())));
  MEASURE(const std::string made{std::string_view(same.data(), n)});
  MEASURE(const std::string made(text.data(), text.data() + n));
  MEASURE(Hide(text.compare(0, n, same)));
  MEASURE(Hide(text.find_first_of('!')));
  MEASURE(Hide(text.find_last_of('!')));
  MEASURE(Hide(same.copy(text.data(), n)));
  text.reserve(2 * (n + kRepeats));
  MEASURE(text.assign(same, 0, n));
  MEASURE(text.replace(0, n, same));
  std::string range = same;
  MEASURE(text.replace(text.begin(), text.end(), range.begin(), range.end()));
  MEASURE(text.insert(0, 1, 'a'));
  MEASURE(text.erase(text.begin(), text.begin() + 1));
  MEASURE(text.insert(text.begin(), 'a'));
  MEASURE(text.erase(text.begin()));
  MEASURE(text.replace(0, 1, "ab"));
}

void TrainOutput(std::ostream& out) {
  for (const size_t n : kSizes) {
    const std::string text = RandomText(n);
    MEASURE(out.write(text.data(), static_cast<std::streamsize>(n)));
  }
}

void TrainStreams() {
  std::ostringstream out(std::string(4 << 20, ' '));
  TrainOutput(out);
  TrainOutput(std::cout);
  std::ofstream file("/dev/null");
  std::ostringstream growing;
  for (const int count : {100, 1000, 5000}) {
    Measure([&](int) { file.write("a record of bytes", 16); }, count);
    Measure([&](int) { growing.write("a record of bytes", 16); }, count);
  }
  MEASURE(out << static_cast<unsigned char>('a'));
  MEASURE(out << static_cast<signed char>('a'));
  MEASURE(out << &out);
  MEASURE(InsertPointer(&out, &out));
  MEASURE(out.tellp());
  MEASURE(out.seekp(0));
  MEASURE(Hide(out.bad()));
  MEASURE(Hide(!out));
  MEASURE(Hide(out.rdstate()));
  MEASURE(Hide(out.fill()));
  MEASURE(Hide(out.fill(' ')));
  MEASURE(Hide(out.widen('\n')));
  MEASURE(out.setstate(std::ios::goodbit));
  MEASURE(std::flush(out));
  MEASURE(Hide(static_cast<std::ios&>(out).rdbuf()));
  MEASURE(const std::ostream::sentry sentry(out));
  const std::ostream::sentry held(out);
  MEASURE(Hide(static_cast<bool>(held)));
  const std::locale locale;
  MEASURE(const std::locale copy = locale);
  MEASURE(Hide(&std::use_facet<std::ctype<char>>(locale)));
  std::istringstream in("word");
  MEASURE(in.tellg());
  MEASURE(Hide(in.gcount()));
  const auto& types = std::use_facet<std::ctype<char>>(locale);
  MEASURE(WidenAll(&types));
  MEASURE(const std::ios_base::Init once_more);
}

template <typename File>
void TrainFile() {
  const std::string path = "/dev/null";
  static File files[kRepeats];
  Measure([&](int i) { files[i].open(path); });
  MEASURE(Hide(files[0].is_open()));
  Measure([&](int i) { files[kRepeats - 1 - i].close(); });
  Measure([&](int i) { files[i].open(path.c_str()); });
  Measure([&](int i) { files[kRepeats - 1 - i].close(); });
  MEASURE(const File file);
  MEASURE(const File file(path));
  MEASURE(const File file(path.c_str()));
}

void TrainFileBuffers() {
  static std::filebuf buffers[kRepeats];
  Measure([](int i) { buffers[i].open("/dev/null", std::ios::out); });
  Measure([](int i) { buffers[kRepeats - 1 - i].close(); });
  const std::__basic_file<char> file;
  MEASURE(Hide(file.is_open()));
}

}  // namespace

void TrainMembers() {
  TrainAccessors();
  for (const size_t n : {3, 12, 40, 300, 3000}) TrainStringsOf(n);
  TrainStreams();
  TrainFile<std::ifstream>();
  TrainFile<std::ofstream>();
  TrainFile<std::fstream>();
  TrainFileBuffers();
}

}  // namespace training
