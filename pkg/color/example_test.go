package color_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"

	"ecolor/pkg/color"
	"ecolor/pkg/stream"
)

// Four teams play each other in three rounds.
func ExampleEdges() {
	games := [][2]string{{"ants", "bees"}, {"ants", "cats"}, {"ants", "dogs"}, {"bees", "cats"}, {"bees", "dogs"}, {"cats", "dogs"}}
	rounds, err := color.Edges(context.Background(), games)
	if err != nil {
		log.Fatal(err)
	}
	for i, game := range games {
		fmt.Println(game, rounds[i])
	}
	// Output:
	// [ants bees] 1
	// [ants cats] 2
	// [ants dogs] 0
	// [bees cats] 0
	// [bees dogs] 2
	// [cats dogs] 1
}

// Files of any format and size go in Input.Files; this graph comes from a reader.
func ExampleStream() {
	in := stream.Input{Reader: strings.NewReader("Source,Target\nOslo,Rome\nRome,New York\n")}
	stats, err := color.Stream(context.Background(), os.Stdout, in, color.Options{Env: stream.Env{Memory: 64 << 20}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(stats.Colors, "colors by", stats.Method)
	// Output:
	// #ecolor 1 colors
	// Oslo	Rome	0
	// Rome	New York	1
	// #end rows=2 sum=3c584ca686d527c1
	// 2 colors by exact
}

// Two courts are free, and the first game has been announced for round 2.
func ExampleSchedule() {
	games := [][2]string{{"ants", "bees"}, {"cats", "dogs"}, {"eels", "foxes"}, {"ants", "cats"}, {"bees", "eels"}, {"dogs", "foxes"}}
	rounds, err := color.Schedule(context.Background(), games, color.Constraints{MaxSize: 2, Fixed: map[int]int{0: 2}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(games[0], "in round", rounds[0])
	fmt.Println(slices.Sorted(slices.Values(rounds)))
	// Output:
	// [ants bees] in round 2
	// [0 0 1 1 2 2]
}
