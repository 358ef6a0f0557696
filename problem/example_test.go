package problem_test

import (
	"encoding/json"
	"fmt"
	"log"

	"github.com/railmilp/railmilp/problem"
)

func ExampleInstant() {
	var times []problem.Instant
	if err := json.Unmarshal([]byte(`["8:05", "24:10:30", 90, -60]`), &times); err != nil {
		log.Fatal(err)
	}
	fmt.Println(times)
	// Output: [08:05:00 24:10:30 00:01:30 -00:01:00]
}
