"""Write graphs in the ways that NetworkX, pandas and NumPy do, into the given folder.

Prints a line for each file: its name, the flags for reading it, and its edges.
"""

import json
import os
import pprint
import sys

import networkx as nx
import numpy as np

os.chdir(sys.argv[1])


def expect(name, edges, flags=""):
    pairs = sorted("|".join(sorted([str(u), str(v)])) for u, v in edges)
    print(name, flags, *pairs, sep="\t")
    return name


def save(name, text, edges, flags=""):
    with open(expect(name, edges, flags), "w", encoding="utf-8") as file:
        file.write(text + "\n")


numbered = nx.gnm_random_graph(9, 16, seed=1)
for i, (u, v) in enumerate(numbered.edges):
    numbered[u][v]["weight"] = i / 2 + 1
words = ["elm", "oak", "fir tree", "O'Hara", 'a "b" & <c>', "Zoë", "x, y", "(z", "東京"]
named = nx.relabel_nodes(numbered, dict(enumerate(words)))

for kind, graph in ("numbered", numbered), ("named", named):
    edges, place = list(graph.edges), {v: i for i, v in enumerate(graph)}
    nx.write_graphml(graph, expect(f"{kind}.graphml", edges))
    nx.write_gexf(graph, expect(f"{kind}.gexf", edges))
    nx.write_gml(graph, expect(f"{kind}.gml", [(place[u], place[v]) for u, v in edges]))
    nx.write_pajek(graph, expect(f"{kind}.net", [(place[u] + 1, place[v] + 1) for u, v in edges]))
    save(f"{kind}.links", json.dumps(nx.node_link_data(graph), indent=1), edges)
    save(f"{kind}.cyjs", json.dumps(nx.cytoscape_data(graph)), edges)
    save(f"{kind}.pairs", json.dumps(edges), edges)
    save(f"{kind}.view", repr(graph.edges), edges)
    save(f"{kind}.data", str(graph.edges(data=True)), edges)
    save(f"{kind}.set", pprint.pformat(set(edges)), edges)
    save(f"{kind}.lines", "\n".join(map(str, edges)), edges)
    save(f"{kind}.weights", str(nx.get_edge_attributes(graph, "weight")), edges)

    frame = nx.to_pandas_edgelist(graph)[["weight", "source", "target"]]
    frame.to_csv(expect(f"{kind}.csv", edges))
    frame.to_csv(expect(f"{kind}.short.csv", edges), index_label=False)
    frame.to_json(expect(f"{kind}.jsonl", edges), orient="records", lines=True)
    for orient in "records", "split", "index", "table":
        frame.to_json(expect(f"{kind}.{orient}", edges), orient=orient)
    frame[["source", "target"]].to_json(expect(f"{kind}.values", edges), orient="values")
    matrix = nx.to_pandas_adjacency(graph)
    matrix.to_csv(expect(f"{kind}.matrix.csv", edges))
    matrix.to_csv(expect(f"{kind}.matrix.tsv", edges), sep="\t")
    matrix.to_csv(expect(f"{kind}.headed.csv", edges, "--from matrix"), index=False)

edges = list(numbered.edges)
nx.write_adjlist(numbered, expect("adjlist", edges))
nx.write_edgelist(numbered, expect("edgelist", edges))
multi = nx.MultiGraph(edges + edges[:3])
nx.write_graphml(multi, expect("multi.graphml", multi.edges()))
save("multi.view", repr(multi.edges), multi.edges())
grid = nx.grid_2d_graph(2, 3)
nx.write_edgelist(grid, expect("grid.edgelist", grid.edges))
save("grid.view", str(grid.edges), grid.edges)
save("grid.links", json.dumps(nx.node_link_data(grid)), grid.edges)

pairs, dense = np.array(edges), nx.to_numpy_array(numbered)
save("array.str", str(pairs), edges)
save("array.repr", repr(pairs.astype(np.int32)), edges)
np.savetxt(expect("array.txt", edges), np.c_[np.arange(len(edges)), pairs], fmt="%d", header="t source target")
np.savetxt(expect("index.txt", edges, "--from edgeindex"), pairs.T, fmt="%d")
np.savetxt(expect("dense.txt", edges, "--from matrix"), dense)
save("dense.repr", repr(dense), edges, "--from matrix")
np.savetxt(expect("wide.csv", [(0, 1), (0, 2), (1, 0)], "--from matrix"), [[0, 1, 2], [3, 0, 0]], delimiter=",")
