// A peer for the benchmark: reads an edge a line, as the numbers of its vertices,
// and writes each edge's color by ColPack's smallest-last order, from the system's
// ColPack. The count of colors and ColPack's own seconds go to standard error.
#include <ColPack/ColPackHeaders.h>
#include <chrono>
#include <cstdio>

int main() {
  std::vector<int> starts{0}, vertices;
  int highest = 0;
  for (int number = -1, c; (c = getchar_unlocked()) != EOF;) {
    if (c >= '0' && c <= '9') {
      number = 10 * std::max(number, 0) + c - '0';
      continue;
    }
    if (number >= 0) {
      vertices.push_back(number);
      highest = std::max(highest, number);
      number = -1;
    }
    if (c == '\n') {
      starts.push_back(vertices.size());
    }
  }
  auto start = std::chrono::steady_clock::now();
  ColPack::BipartiteGraphPartialColoringInterface graph(SRC_WAIT);
  graph.BuildBPGraphFromCSRFormat(starts.data(), starts.size() - 1, highest + 1, vertices.data());
  graph.PartialDistanceTwoColoring("SMALLEST_LAST", "ROW_PARTIAL_DISTANCE_TWO");
  std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  std::vector<int> colors;
  graph.GetLeftVertexColors(colors);
  for (int color : colors) {
    std::printf("%d\n", color);
  }
  std::fprintf(stderr, "{\"colors\": %d, \"seconds\": %f}\n", graph.GetVertexColorCount(), seconds.count());
}
