// Gillespie's direct method, written for the model of runs/quasi-cycles.yaml and for nothing else.
// Usage: direct_method END. It prints the events made, the seconds taken, and the mean of each species over 1,001 samples.
// By default it draws from the standard library. With -DTUNED it has an inlined xoshiro256++, as trophsim does.
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <random>

#ifdef TUNED
struct Random {
  uint64_t a = 0x9e3779b97f4a7c15, b = 0xbf58476d1ce4e5b9, c = 0x94d049bb133111eb, d = 1;
  static uint64_t rotated(uint64_t x, int bits) { return x << bits | x >> (64 - bits); }
  double uniform() {
    uint64_t bits = rotated(a + d, 23) + a, shifted = b << 17;
    c ^= a, d ^= b, b ^= c, a ^= d, c ^= shifted, d = rotated(d, 45);
    return (int64_t(bits >> 12) + 0.5) * 0x1p-52;
  }
  double exponential() { return -std::log(uniform()); }
};
#else
struct Random {
  std::mt19937_64 engine{1};
  double uniform() { return std::uniform_real_distribution<double>()(engine); }
  double exponential() { return std::exponential_distribution<double>()(engine); }
};
#endif

int main(int, char **arguments) {
  constexpr double N = 3200, b = 0.1, d1 = 0.1, p1 = 0.25, p2 = 0.05;
  constexpr int INTERVALS = 1000;
  const double end = std::atof(arguments[1]);
  Random random;
  double prey = 0.2 * N, predator = 0.2 * N, time = 0, preySum = 0, predatorSum = 0, nextSample = 0;
  long events = 0;
  int samples = 0;
  const auto begun = std::chrono::steady_clock::now();
  while (true) {
    const double meetings = 2 / N * predator * prey;
    const double birth = 2 * b / N * prey * (N - predator - prey);
    const double conversion = birth + p1 * meetings, kill = conversion + p2 * meetings, total = kill + d1 * predator;
    time += random.exponential() / total;
    for (; nextSample <= time && samples <= INTERVALS; nextSample = ++samples * end / INTERVALS)
      preySum += prey, predatorSum += predator;
    if (time > end) break;
    const double target = random.uniform() * total;
    if (target < birth) prey++;
    else if (target < conversion) prey--, predator++;
    else if (target < kill) prey--;
    else predator--;
    events++;
  }
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - begun;
  std::printf("%ld %f %f %f\n", events, taken.count(), preySum / samples, predatorSum / samples);
}
