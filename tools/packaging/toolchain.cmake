# Makes CMake build with rtshim-cc. RTSHIM_TARGET is a preset or a TOML file.
#
#   cmake -B build --toolchain PREFIX/share/rtshim/toolchain.cmake -DRTSHIM_TARGET=qemu-virt

get_filename_component(RTSHIM_PREFIX "${CMAKE_CURRENT_LIST_DIR}/../.." ABSOLUTE)
set(CMAKE_C_COMPILER "${RTSHIM_PREFIX}/bin/rtshim-cc")
set(CMAKE_CXX_COMPILER "${RTSHIM_PREFIX}/bin/rtshim-c++")
set(RTSHIM_COMMAND "${RTSHIM_PREFIX}/bin/rtshim")

set(RTSHIM_TARGET "" CACHE STRING "A preset of rtshim, or a TOML file")
if(RTSHIM_TARGET)
  # The compiler runs in another folder.
  get_filename_component(rtshim_target "${RTSHIM_TARGET}" ABSOLUTE BASE_DIR "${CMAKE_SOURCE_DIR}")
  if(NOT RTSHIM_TARGET MATCHES "[./]")
    set(rtshim_target "${RTSHIM_TARGET}")
  endif()
  set_property(DIRECTORY PROPERTY COMPILE_OPTIONS "--rtshim-target=${rtshim_target}")
  set_property(DIRECTORY PROPERTY LINK_OPTIONS "--rtshim-target=${rtshim_target}")
endif()
