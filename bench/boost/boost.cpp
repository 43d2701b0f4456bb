// A peer for the benchmark: reads "u v" and writes "u v color" by Boost.Graph's
// edge_coloring, from the system's Boost headers.
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/edge_coloring.hpp>
#include <cstdio>

int main() {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, std::size_t> graph;
  for (std::size_t u, v; std::scanf("%zu %zu", &u, &v) == 2;) {
    boost::add_edge(u, v, graph);
  }
  boost::edge_coloring(graph, boost::get(boost::edge_bundle, graph));
  for (auto edge : boost::make_iterator_range(boost::edges(graph))) {
    std::printf("%zu %zu %zu\n", boost::source(edge, graph), boost::target(edge, graph), graph[edge]);
  }
}
