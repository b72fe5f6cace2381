#include "sets.h"

#include <stdio.h>
#include <string.h>

#define US(n) ((int64_t)(n) * 1000)
#define MS(n) (US(n) * 1000)
#define COUNT(array) (int)(sizeof(array) / sizeof *(array))

// One core's tasks: their number, their total utilisation, and the range of
// each one's utilisation, all in thousandths.
struct Load {
  int tasks, total, least, most;
};
#define SMALL(tasks, total) {tasks, total, 1, 100}
#define MEDIUM(tasks, total) {tasks, total, 1, 400}
#define LARGE(tasks, total) {tasks, total, 100, 400}

// Random rate-monotonic sets. S1 to L3 follow the recipe and table I of Razaghi
// and Gerstlauer, "Predictive OS Modeling for Host-Compiled Simulation of
// Periodic Real-Time Task Sets" (2012).
static const struct Recipe {
  const char* name;
  int64_t shortest_period, longest_period;
  struct Load cores[4];
} kRecipes[] = {
    {"S1", MS(1), MS(100), {SMALL(7, 330)}},
    {"S2", MS(1), MS(100), {SMALL(11, 470)}},
    {"S3", MS(1), MS(100), {SMALL(9, 560)}},
    {"S4", MS(1), MS(100), {SMALL(12, 700)}},
    {"S5", MS(1), MS(100), {SMALL(13, 840)}},
    {"M1", MS(1), MS(100), {MEDIUM(4, 540)}},
    {"M2", MS(1), MS(100), {MEDIUM(4, 700)}},
    {"M3", MS(1), MS(100), {MEDIUM(4, 710)}},
    {"M4", MS(1), MS(100), {MEDIUM(3, 860)}},
    {"L1", MS(1), MS(100), {LARGE(3, 630)}},
    {"L2", MS(1), MS(100), {LARGE(3, 640)}},
    {"L3", MS(1), MS(100), {LARGE(3, 890)}},
    {"submillisecond-light", US(200), US(1000), {SMALL(5, 300)}},
    {"submillisecond-heavy", US(100), US(1000), {MEDIUM(5, 650)}},
    {"partitioned-2", MS(1), MS(100), {SMALL(9, 560), MEDIUM(4, 640)}},
    {"partitioned-4",
     MS(1),
     MS(100),
     {SMALL(6, 300), SMALL(10, 450), MEDIUM(3, 700), LARGE(2, 630)}},
};

// Periods are no multiples of each other, so that every phase comes up.
static const struct Scenario {
  const char* name;
  struct Task tasks[6];
} kScenarios[] = {
    {"inheritance",
     {{.priority = 50,
       .period = US(5030),
       .work = US(400),
       .locked_work = US(200)},
      {.priority = 40,
       .period = US(11170),
       .work = US(1200),
       .locked_work = US(500),
       .lock = 1},
      {.priority = 30, .period = US(17390), .work = US(2500)},
      {.priority = 20,
       .period = US(29110),
       .work = US(1000),
       .locked_work = US(2800)},
      {.priority = 10,
       .period = US(43570),
       .work = US(1500),
       .locked_work = US(4000),
       .lock = 1}}},
    {"producer-consumer",
     {{.priority = 30, .period = US(7130), .work = US(600)},
      {.priority = 40, .release = kBySemaphore, .work = US(500)},
      {.priority = 20, .release = kByCondition, .work = US(900)},
      {.priority = 15, .period = US(19310), .work = US(2000)},
      {.priority = 35, .release = kByCondition, .work = US(1100)},
      {.priority = 10, .release = kBySemaphore, .work = US(2600)}}},
    {"round-robin",
     {{.priority = 50, .period = US(9730), .work = US(700)},
      {.policy = kRoundRobin,
       .priority = 20,
       .period = US(610370),
       .work = MS(170)},
      {.policy = kRoundRobin,
       .priority = 20,
       .period = US(490110),
       .offset = MS(11),
       .work = MS(130)},
      {.policy = kRoundRobin,
       .priority = 20,
       .period = US(270530),
       .offset = MS(23),
       .work = MS(45)}}},
    {"signals",
     {{.priority = 30, .period = US(6170), .work = US(500)},
      {.priority = 40, .release = kBySignalWait, .work = US(400)},
      {.priority = 25, .release = kBySignalHandler, .work = US(700)},
      {.priority = 15, .period = US(23430), .work = US(2200)},
      {.priority = 35, .release = kBySignalHandler, .work = US(1000)},
      {.priority = 10, .release = kBySignalWait, .work = US(3100)}}},
    {"timers",
     {{.priority = 50,
       .release = kByTimerWait,
       .period = US(3110),
       .work = US(400)},
      {.priority = 40,
       .release = kByTimerHandler,
       .period = US(7370),
       .work = US(900)},
      {.priority = 30,
       .release = kByTimerWait,
       .period = US(19130),
       .work = US(2700)},
      {.priority = 20,
       .release = kByTimerHandler,
       .period = US(41590),
       .work = US(6000)}}},
    {"deadline",
     {{.policy = kDeadline,
       .period = US(5030),
       .budget = US(1100),
       .work = US(800)},
      {.policy = kDeadline,
       .period = US(13170),
       .deadline = MS(9),
       .budget = US(2600),
       .work = US(2000)},
      {.policy = kDeadline,
       .period = US(31390),
       .budget = US(7500),
       .work = US(6000)},
      {.policy = kDeadline,
       .period = US(47510),
       .budget = US(9500),
       .work = US(8000)},
      {.priority = 90, .period = US(61730), .work = US(5000)}}},
    // The second task needs more than its budget, and falls ever further back.
    {"deadline-overrun",
     {{.policy = kDeadline,
       .period = US(7130),
       .budget = US(1800),
       .work = US(1400)},
      {.policy = kDeadline,
       .period = US(53170),
       .budget = MS(14),
       .work = MS(17)},
      {.policy = kDeadline,
       .period = US(89390),
       .budget = MS(22),
       .work = MS(18)}}},
};

static int64_t Uniform(uint64_t* state, int64_t least, int64_t most) {
  *state = *state * 6364136223846793005U + 1442695040888963407U;
  return least + (int64_t)((*state >> 24) % (most - least + 1));
}

static void AddCore(const struct Recipe* recipe, int core, uint64_t* random,
                    struct TaskSet* set) {
  const struct Load* load = &recipe->cores[core];
  struct Task* tasks = &set->tasks[set->count];
  set->count += load->tasks;
  // Draws whole sets until one has the utilisation that is asked for.
  for (int64_t total = 0; total < load->total - 4 || total > load->total + 4;) {
    total = 0;
    for (int i = 0; i < load->tasks; ++i) {
      const int64_t weight = Uniform(random, load->least, load->most);
      const int64_t period = US(Uniform(random, recipe->shortest_period / US(1),
                                        recipe->longest_period / US(1)));
      tasks[i] = (struct Task){
          .core = core, .period = period, .work = period * weight / 1000};
      total += weight;
    }
  }
  for (int i = 0; i < load->tasks; ++i) {
    tasks[i].priority = 80;
    for (int j = 0; j < load->tasks; ++j)
      tasks[i].priority -= tasks[j].period < tasks[i].period;
  }
}

static int CoreCount(const struct Recipe* recipe) {
  int cores = 0;
  while (cores < COUNT(recipe->cores) && recipe->cores[cores].tasks > 0)
    ++cores;
  return cores;
}

bool MakeTaskSet(const char* name, struct TaskSet* set) {
  set->count = 0;
  for (int i = 0; i < COUNT(kRecipes); ++i) {
    if (strcmp(name, kRecipes[i].name) != 0) continue;
    uint64_t random = i + 1;
    for (int core = 0; core < CoreCount(&kRecipes[i]); ++core)
      AddCore(&kRecipes[i], core, &random, set);
  }
  for (int i = 0; i < COUNT(kScenarios); ++i) {
    if (strcmp(name, kScenarios[i].name) != 0) continue;
    for (int j = 0; j < COUNT(kScenarios[i].tasks); ++j) {
      if (kScenarios[i].tasks[j].work > 0)
        set->tasks[set->count++] = kScenarios[i].tasks[j];
    }
  }
  return set->count > 0;
}

void ListTaskSets(void) {
  for (int i = 0; i < COUNT(kRecipes); ++i)
    printf("%s %d\n", kRecipes[i].name, CoreCount(&kRecipes[i]));
  for (int i = 0; i < COUNT(kScenarios); ++i)
    printf("%s 1\n", kScenarios[i].name);
}
