// Switch-heavy: splits text into tokens, and weighs them by a sparse code.

#include "kernel.h"

enum { kLength = 100000 };

static unsigned char text[kLength + 2];
static uint64_t counts[8];

static const unsigned char* SkipWord(const unsigned char* at) {
  while ((*at >= 'a' && *at <= 'z') || *at == '_') ++at;
  return at;
}

static void Weigh(uint32_t code) {
  switch (code) {
    case 3:
      counts[0] += 7;
      break;
    case 17:
    case 130:
      counts[1] ^= code;
      break;
    case 64:
      counts[2] *= 3;
      break;
    case 201:
    case 202:
    case 450:
      counts[3] += counts[0];
      break;
    case 333:
      counts[4] -= 11;
      break;
    case 500:
      counts[5] += counts[1] >> 2;
      break;
    default:
      counts[6] += code;
  }
}

static uint64_t Round(void) {
  static const char kAlphabet[] = "etaoinshrdlu_  \t\n0123+-*=<(){};,\"#";
  for (int i = 0; i < kLength; ++i)
    text[i] = kAlphabet[Random() % (sizeof(kAlphabet) - 1)];
  uint32_t hash = 0;
  int depth = 0;
  for (const unsigned char* at = text; at < text + kLength;) {
    const unsigned char c = *at++;
    switch (c) {
      case ' ':
      case '\t':
        continue;
      case '\n':
        ++counts[7];
        continue;
      case '0':
      case '1':
      case '2':
      case '3':
        hash = hash * 10 + c;
        break;
      case '(':
      case '{':
        ++depth;
        break;
      case ')':
      case '}':
        if (depth > 0) --depth;
        break;
      case '+':
      case '-':
        if (*at == c || *at == '=') ++at;
        hash += c;
        break;
      case '<':
      case '=':
      case '*':
        if (*at == '=') ++at;
        hash ^= c;
        break;
      case ';':
      case ',':
        hash = hash * 33 + depth;
        break;
      case '#':
        if (*at != '\n') ++at;
        break;
      default:
        at = SkipWord(at);
        hash += (uint32_t)(at - text);
    }
    Weigh(hash % 512);
  }
  uint64_t sum = hash;
  for (int i = 0; i < 8; ++i) sum = sum * 3 + counts[i];
  return sum;
}
