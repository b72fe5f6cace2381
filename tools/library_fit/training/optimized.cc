#include <cstdio>
#include <cstring>
#include <ext/stdio_sync_filebuf.h>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <sstream>

#include "training.h"

namespace training {
namespace {
#include "objects.inc"
}  // namespace

void TrainOptimized() { TrainObjects(); }

}  // namespace training
