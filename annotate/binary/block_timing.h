// Times the blocks of a binary on a core's pipeline. A binary does not say
// which way its branches tend to go, so both count as equally likely.

#ifndef RTSHIM_ANNOTATE_BINARY_BLOCK_TIMING_H_
#define RTSHIM_ANNOTATE_BINARY_BLOCK_TIMING_H_

#include <vector>

#include "annotate/binary/blocks.h"
#include "annotate/pipeline/core_table.h"

namespace rtshim::annotate {

// `blocks` are those of one function, in address order.
void TimeBlocks(const CoreTable& table, std::vector<BasicBlock>& blocks);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_BINARY_BLOCK_TIMING_H_
