// solve LABELS TERMS COUNTS [COSTS]: prints the costs that fit the experiments
// best. With COSTS, it takes those as given, and prints what to append to them.
//
// LABELS has a line for each experiment. TERMS and COUNTS have one for each
// mark, of which an experiment has two. A line of COUNTS is the instructions
// that QEMU ran since the last mark. One of TERMS is those of them in the
// program's own code, then a row, a column and an amount for each term.
//
// The fit is by least squares on relative errors, with no cost below zero.

#include <absl/strings/str_format.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <iostream>
#include <map>
#include <set>
#include <sstream>
#include <string>
#include <vector>

namespace {

struct Experiment {
  std::string label;
  double instructions = 0;
  double error = -1;  // Relative, with the costs as they stand.
};

struct Term {
  std::vector<std::pair<size_t, double>> shares;  // Amount / instructions.
  double cost = 0;
};

using Terms = std::map<std::string, std::map<size_t, Term>>;

bool Read(char** paths, std::vector<Experiment>& experiments, Terms& terms) {
  std::ifstream labels(paths[0]);
  std::ifstream amounts(paths[1]);
  std::ifstream counts(paths[2]);
  for (Experiment experiment; std::getline(labels, experiment.label);) {
    std::string line;
    double total = 0;
    if (!(counts >> total >> total) ||
        !std::getline(std::getline(amounts, line), line))
      return false;
    std::istringstream words(line);
    double own = 0;
    words >> own;
    experiment.instructions = total - own;
    // Too few to tell from the error in the program's own count.
    if (experiment.instructions < 150 || experiment.instructions < own / 50 ||
        words.eof())
      continue;
    std::string row;
    size_t column = 0;
    for (double amount = 0; words >> row >> column >> amount;) {
      terms[row][column].shares.emplace_back(experiments.size(),
                                             amount / experiment.instructions);
    }
    experiments.push_back(experiment);
  }
  return !experiments.empty();
}

// Takes the file's rows out of `terms`, and leaves the experiments that have
// other rows to explain the rest. Gives the names of the file's rows.
std::set<std::string> TakeAsGiven(const char* path,
                                  std::vector<Experiment>& experiments,
                                  Terms& terms) {
  std::set<std::string> given;
  std::ifstream file(path);
  for (std::string line, row; std::getline(file, line);) {
    std::istringstream words(line);
    if (!(words >> row)) continue;
    given.insert(row);
    size_t column = 0;
    for (double cost = 0; words >> cost; ++column) {
      for (const auto& [i, share] : terms[row][column].shares)
        experiments[i].error += share * cost;
    }
    terms.erase(row);
  }
  return given;
}

std::vector<Experiment> ExperimentsOn(const Terms& terms,
                                      const std::vector<Experiment>& all) {
  std::set<size_t> used;
  for (const auto& [row, columns] : terms) {
    for (const auto& [column, term] : columns) {
      for (const auto& [i, share] : term.shares) used.insert(i);
    }
  }
  std::vector<Experiment> experiments;
  experiments.reserve(used.size());
  for (const size_t i : used) experiments.push_back(all[i]);
  return experiments;
}

// Coordinate descent. Where terms cannot be told apart, a slight penalty on all
// but the first of a row puts the cost on the call itself.
void Fit(std::vector<Experiment>& experiments, Terms& terms) {
  constexpr int kSweeps = 20'000;
  constexpr double kPenalty = 1e-4;
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    for (auto& [row, columns] : terms) {
      for (auto& [column, term] : columns) {
        double slope = 0;
        double curvature = 0;
        for (const auto& [i, share] : term.shares) {
          slope += share * experiments[i].error;
          curvature += share * share;
        }
        const double penalty =
            column == 0 && !row.starts_with('(') ? 0 : kPenalty * curvature;
        const double step =
            std::max(-(slope + (penalty * term.cost)) / (curvature + penalty),
                     -term.cost);
        term.cost += step;
        for (const auto& [i, share] : term.shares)
          experiments[i].error += share * step;
      }
    }
  }
}

void ShowErrors(std::vector<Experiment> experiments) {
  std::map<std::string, std::vector<double>> by_label;
  for (const Experiment& experiment : experiments) {
    by_label[experiment.label].push_back(experiment.error);
  }
  for (const auto& [label, errors] : by_label) {
    double sum = 0;
    for (const double error : errors) sum += std::abs(error);
    if (sum < 0.1 * static_cast<double>(errors.size())) continue;
    std::cerr << absl::StrFormat("poor fit at %s: %+.0f%% to %+.0f%%\n", label,
                                 100 * std::ranges::min(errors),
                                 100 * std::ranges::max(errors));
  }
  std::ranges::sort(experiments, {},
                    [](const Experiment& e) { return std::abs(e.error); });
  const auto percentile = [&](size_t percent) {
    return 100 *
           std::abs(experiments[experiments.size() * percent / 100].error);
  };
  std::cout << absl::StrFormat(
      "# Of %d experiments, half are met within %.1f%% and nine in ten within "
      "%.1f%%.\n",
      experiments.size(), percentile(50), percentile(90));
}

}  // namespace

int main(int argc, char** argv) {
  std::vector<Experiment> experiments;
  Terms terms;
  if (argc < 4 || argc > 5 || !Read(argv + 1, experiments, terms)) {
    std::cerr
        << "solve: give the labels, terms and counts of one complete run\n";
    return 1;
  }
  const bool adds = argc == 5;
  const bool has_added =
      adds && TakeAsGiven(argv[4], experiments, terms).contains("(added)");
  if (terms.empty()) return 0;
  Fit(experiments, terms);
  ShowErrors(ExperimentsOn(terms, experiments));
  if (!has_added) std::cout << (adds ? "(added)\n" : "format 1\n");
  for (auto& [row, columns] : terms) {
    std::cout << row;
    for (size_t column = 0; column <= columns.rbegin()->first; ++column) {
      const double cost = columns[column].cost;
      std::cout << absl::StrFormat(" %.4g", cost < 1e-4 ? 0 : cost);
    }
    std::cout << "\n";
  }
}
