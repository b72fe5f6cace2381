#include "annotate/compiler/target_code.h"

#include <llvm/IR/DiagnosticInfo.h>
#include <llvm/Support/ErrorHandling.h>
#include <llvm/Support/FileSystem.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>

#include "annotate/binary/elf_file.h"
#include "annotate/compiler/target_form.h"

namespace rtshim::annotate {
namespace {

// One description of the result serves to send it and to receive it.
template <typename Channel>
void Transfer(GeneratedCode& code, Channel& channel) {
  const auto size = [&](auto& items) {
    size_t count = items.size();
    channel(&count, sizeof(count));
    items.resize(count);
  };
  const auto plain = [&](auto& items) {
    size(items);
    channel(items.data(), items.size() * sizeof(items[0]));
  };
  plain(code.object);
  size(code.calls);
  for (LibraryCall& call : code.calls) {
    channel(&call.instruction, sizeof(call.instruction));
    channel(&call.has_arguments, sizeof(call.has_arguments));
    plain(call.callee);
  }
  size(code.layouts);
  for (FunctionLayout& layout : code.layouts) {
    channel(&layout.end, sizeof(layout.end));
    size(layout.blocks);
    for (BlockLayout& block : layout.blocks) {
      channel(&block.address, sizeof(block.address));
      plain(block.marks);
      plain(block.accesses);
      plain(block.successors);
    }
  }
}

// Clang's handlers would report the failure and delete the output file.
void FailSilently(llvm::LLVMContext& context) {
  for (const int number : {SIGSEGV, SIGABRT, SIGBUS, SIGILL, SIGFPE, SIGTRAP}) {
    std::signal(number, [](int) { _exit(1); });
  }
  llvm::remove_fatal_error_handler();
  llvm::install_fatal_error_handler([](void*, const char*, bool) { _exit(1); });
  context.setDiagnosticHandler(std::make_unique<llvm::DiagnosticHandler>());
  context.setDiagnosticHandlerCallBack(
      [](const llvm::DiagnosticInfo* info, void*) {
        if (info->getSeverity() == llvm::DS_Error &&
            info->getKind() != llvm::DK_DontCall) {
          _exit(1);
        }
      });
  close(STDERR_FILENO);
}

std::optional<GeneratedCode> InChild(llvm::LLVMContext& context,
                                     llvm::function_ref<GeneratedCode()> work) {
  int ends[2];
  if (pipe(ends) != 0) return std::nullopt;
  const pid_t child = fork();
  if (child == 0) {
    FailSilently(context);
    GeneratedCode code = work();
    llvm::raw_fd_ostream out(ends[1], /*shouldClose=*/true);
    auto send = [&](const void* data, size_t size) {
      out.write(static_cast<const char*>(data), size);
    };
    Transfer(code, send);
    out.close();
    _exit(0);
  }
  close(ends[1]);
  llvm::SmallString<0> bytes;
  llvm::consumeError(llvm::sys::fs::readNativeFileToEOF(ends[0], bytes));
  close(ends[0]);
  if (child > 0) waitpid(child, nullptr, 0);

  GeneratedCode code;
  llvm::StringRef rest = bytes;
  bool complete = true;
  auto receive = [&](void* data, size_t size) {
    complete = complete && size <= rest.size();
    if (!complete || size == 0) return;
    std::memcpy(data, rest.data(), size);
    rest = rest.drop_front(size);
  };
  Transfer(code, receive);
  return complete ? std::optional(std::move(code)) : std::nullopt;
}

std::optional<TargetCode> Decode(GeneratedCode generated,
                                 const InstructionSet& isa) {
  const StatusOr<ElfFile> elf = ElfFile::Parse(generated.object, "");
  if (!elf.ok()) return std::nullopt;
  llvm::DenseMap<uint64_t, const ElfFile::Symbol*> labels;
  for (const ElfFile::Symbol& symbol : elf->symbols()) {
    llvm::StringRef name = symbol.name;
    uint64_t number = 0;
    if (name.consume_front(kLabelPrefix) && !name.getAsInteger(10, number)) {
      labels[number] = &symbol;
    }
  }
  bool complete = true;
  const auto resolve = [&](uint64_t& address) {
    const ElfFile::Symbol* label = labels.lookup(address);
    complete = complete && label != nullptr;
    if (complete) address = label->address;
    return label;
  };
  TargetCode code;
  code.object = std::move(generated.object);
  code.calls = std::move(generated.calls);
  for (FunctionLayout& layout : generated.layouts) {
    TargetFunction& function = code.functions.emplace_back();
    if (layout.blocks.empty()) continue;
    const ElfFile::Symbol* end = resolve(layout.end);
    for (BlockLayout& block : layout.blocks) {
      resolve(block.address);
      for (BlockLayout::Mark& mark : block.marks) resolve(mark.address);
      for (HiddenAccess& access : block.accesses) resolve(access.address);
    }
    if (!complete) return std::nullopt;
    const uint64_t begin = layout.blocks.front().address;
    function.code = isa.Decode(
        elf->sections()[end->section].bytes.substr(begin, layout.end - begin),
        begin);
    function.blocks = std::move(layout.blocks);
  }
  return code;
}

}  // namespace

std::optional<TargetCode> CompileForTarget(
    llvm::Module& module, llvm::TargetMachine& target,
    const InstructionSet& isa, const Options& options,
    const std::vector<BlockOrder>& functions, const CallFinder& finder) {
  std::optional<GeneratedCode> generated = InChild(module.getContext(), [&] {
    ConvertToTargetForm(module, isa.conventions(), options,
                        target.getOptLevel() != llvm::CodeGenOptLevel::None);
    module.setTargetTriple(target.getTargetTriple().str());
    module.setDataLayout(target.createDataLayout());
    return GenerateCode(module, target, functions, finder);
  });
  if (!generated) return std::nullopt;
  return Decode(*std::move(generated), isa);
}

}  // namespace rtshim::annotate
