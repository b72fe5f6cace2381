// The report's fields on caches, the bus and energy. docs/caches.md lists them.

#ifndef RTSHIM_SHIM_OBSERVE_REPORT_MEMORY_JSON_H_
#define RTSHIM_SHIM_OBSERVE_REPORT_MEMORY_JSON_H_

#include <nlohmann/json.hpp>
#include <nlohmann/json_fwd.hpp>

#include "osmodel/process/thread.h"
#include "shim/observe/report/memory_figures.h"
#include "shim/simulation/memory/memory_system.h"

namespace rtshim {

void AddMemory(const MemoryFigures& figures, nlohmann::ordered_json& report);
void AddMemoryOfThread(const MemoryFigures& figures, MemorySystem& memory,
                       const Thread& thread, nlohmann::ordered_json& json);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_OBSERVE_REPORT_MEMORY_JSON_H_
