// std::string and iostreams. Which of their members are calls depends on the
// optimiser, so this is compiled both with and without it.

void TrainStringsOf(size_t n) {
  const std::string text = RandomText(n);
  const std::string same = text;
  const char* letters = text.c_str();
  std::string roomy;
  roomy.reserve(8000);
  MEASURE(std::string copy = text; Hide(&copy));
  MEASURE(std::string filled(n, 'x'); Hide(&filled));
  MEASURE(std::string made(letters); Hide(&made));
  MEASURE(std::string part = text.substr(n / 2, n); Hide(&part));
  MEASURE(std::string sum = text + same; Hide(&sum));
  MEASURE(std::string room; room.reserve(n); Hide(&room));
  MEASURE(roomy = text);
  MEASURE(roomy = letters);
  MEASURE(roomy.assign(n, 'x'));
  MEASURE(roomy.clear(); roomy += text);
  MEASURE(roomy.clear(); roomy += letters);
  MEASURE(roomy.clear(); roomy.resize(n));
  MEASURE(roomy = text; roomy.insert(0, "ab", 2));
  MEASURE(roomy = text; roomy.replace(n / 2, 1, "abc", 3));
  MEASURE(roomy = text; roomy.erase(0, 1));
  MEASURE(std::string grown; grown += text; grown += text; Hide(&grown));
  MEASURE(std::string grown; grown = text; Hide(&grown));
  if (n < 200) MEASURE(std::string grown; for (const char c : text) grown += c; Hide(&grown));
  MEASURE(Hide(text.compare(same)));
  MEASURE(Hide(text.compare(letters)));
  MEASURE(Hide(text.find('!')));
  MEASURE(Hide(text.find("word")));
  MEASURE(Hide(text.find("!!")));
  if (n < 200) MEASURE(Hide(text.find_first_of(" ,;")));
}

void TrainAccessors() {
  std::string text = RandomText(12);
  std::string other = text;
  const std::string& view = text;
  MEASURE(Hide(text.size()));
  MEASURE(Hide(text.length()));
  MEASURE(Hide(text.empty()));
  MEASURE(Hide(text.capacity()));
  MEASURE(Hide(text.c_str()));
  MEASURE(Hide(view.data()));
  MEASURE(Hide(text[1]));
  MEASURE(Hide(view[1]));
  MEASURE(Hide(text.at(1)));
  MEASURE(Hide(text.back()));
  MEASURE(Hide(text.begin().base()));
  MEASURE(Hide(text.end().base()));
  MEASURE(Hide(view.begin().base()));
  MEASURE(Hide(view.end().base()));
  MEASURE(Hide(text.rfind('!')));
  MEASURE(text.swap(other));
  MEASURE(std::string empty; Hide(&empty));
  MEASURE(std::string moved = std::move(text); text = std::move(moved));
  MEASURE(text.clear());
  MEASURE(std::allocator<char> allocator; Hide(&allocator));
  MEASURE(Hide(std::to_string(i).size()));
}

void TrainOutput(std::ostream& out) {
  for (const size_t n : kSizes) {
    const std::string text = RandomText(n);
    MEASURE(out << text);
    MEASURE(out << text.c_str());
  }
  MEASURE(out << 'c');
  MEASURE(out.put('c'));
  MEASURE(out.flush());
  MEASURE(out << "a" << std::endl);  // NOLINT(performance-avoid-endl)
  MEASURE(std::endl(out));
  for (const int width : {0, 8, 20}) {
    MEASURE(out.width(width); out << "abc");
    for (const int64_t value : {3L, 4567L, 123456789L, -123456789012345L}) {
      MEASURE(out.width(width); out << value);
    }
    MEASURE(out.width(width); out << i);
    MEASURE(out.width(width); out << i * 0.37);
  }
  out << std::hex;
  for (const unsigned value : {3U, 0xabcdef12U}) MEASURE(out << value);
  for (const auto form : {std::ios::fixed, std::ios::scientific, std::ios::fmtflags()}) {
    out.flags(form | std::ios::dec);
    for (const int precision : {2, 12, 6}) {
      out.precision(precision);
      for (const double scale : {0.0097, 31.7}) MEASURE(out << i * scale);
    }
  }
  MEASURE(out << std::setw(0));
  MEASURE(out << std::setprecision(6));
  MEASURE(out << std::setfill(' '));
  MEASURE(out << std::dec);
}

void TrainInput() {
  std::string word;
  for (const char* text : {"1", "345", "   12", "12345678", "0.5", "123.456", "0.123456789", "1.5e10",
                           "word", "a-word-of-about-thirty-letters"}) {
    std::string lines;
    for (int i = 0; i < 5 * kRepeats; ++i) lines.append(text).append("\n");
    std::istringstream buffered(lines);
    FILE* file = std::tmpfile();
    std::fputs(lines.c_str(), file);
    std::rewind(file);
    __gnu_cxx::stdio_sync_filebuf<char> synchronized(file);
    std::istream unbuffered(&synchronized);
    for (std::istream* in : {static_cast<std::istream*>(&buffered), &unbuffered}) {
      MEASURE(std::getline(*in, word));
      MEASURE(*in >> word);
      if (text[0] > '9') continue;
      MEASURE(double real = 0; *in >> real);
      if (std::strchr(text, '.') == nullptr) MEASURE(int number = 0; *in >> number);
    }
    std::fclose(file);
  }
  std::istringstream in(RandomText(4000));
  char buffer[16];
  MEASURE(Hide(in.get()));
  MEASURE(Hide(in.peek()));
  MEASURE(in.get(buffer[0]));
  MEASURE(in >> buffer[0]);
  MEASURE(in.read(buffer, sizeof(buffer)));
  MEASURE(in.ignore());
  MEASURE(in.clear());
  MEASURE(Hide(static_cast<bool>(in)));
  MEASURE(Hide(in.eof()));
  MEASURE(Hide(in.good()));
  MEASURE(Hide(in.fail()));
  MEASURE(in.seekg(0));
}

void TrainStreamObjects() {
  const std::string text = "12 words";
  MEASURE(const std::locale locale; Hide(&locale));
  MEASURE(std::ostringstream out; Hide(&out));
  MEASURE(std::stringstream both; Hide(&both));
  MEASURE(std::stringstream both(text); Hide(&both));
  MEASURE(std::istringstream in(text); Hide(&in));
  MEASURE(std::ifstream in("/dev/null"); Hide(&in));
  MEASURE(std::ofstream out("/dev/null"); Hide(&out));
  for (const int count : {1, 3, 10, 100, 300}) {
    MEASURE(std::ostringstream out; for (int k = 0; k < count; ++k) out << text);
    MEASURE(std::ostringstream out; for (int k = 0; k < count; ++k) out << 123456);
    MEASURE(std::ostringstream out; for (int k = 0; k < count; ++k) out << 1234.56);
    MEASURE(std::ostringstream out; for (int k = 0; k < count * 8; ++k) out.put('c'));
  }
  std::ostringstream out;
  std::stringstream both;
  std::istringstream in;
  MEASURE(out.str(text));
  MEASURE(in.str(text));
  MEASURE(both.str(text));
  MEASURE(Hide(out.str().size()));
  MEASURE(Hide(both.str().size()));
}

void TrainObjects() {
  for (const size_t n : kSizes) TrainStringsOf(n);
  TrainAccessors();
  std::ostringstream text(std::string(4 << 20, ' '));
  TrainOutput(text);
  TrainOutput(std::cout);
  TrainInput();
  TrainStreamObjects();
}
