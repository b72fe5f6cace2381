// The types of device. docs/devices.md lists their registers.

#ifndef RTSHIM_HAL_DEVICES_CATALOGUE_H_
#define RTSHIM_HAL_DEVICES_CATALOGUE_H_

#include <memory>

#include "hal/devices/device.h"

namespace rtshim {

using MakeDevice = std::unique_ptr<Device>(const DeviceSettings&, Wiring&);

MakeDevice MakeTimer;
MakeDevice MakeSource;
MakeDevice MakeSink;
MakeDevice MakeAccelerator;
MakeDevice MakeScheduler;
MakeDevice MakeMemory;
MakeDevice MakeGicRegisters;
MakeDevice MakePlugin;
MakeDevice MakeSystemc;
MakeDevice MakeSharedMemory;
MakeDevice MakeMailbox;

}  // namespace rtshim

#endif  // RTSHIM_HAL_DEVICES_CATALOGUE_H_
