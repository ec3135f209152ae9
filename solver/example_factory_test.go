package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
)

// paintShop paints a door and a gate, and then packs the door once it has dried.
func paintShop() *problem.Factory {
	const door, gate, pack = 0, 1, 2
	factory := problem.NewFactory(&problem.Shop{
		Machines: 2, MachineNames: []string{"Booth", "Bench"}, Due: problem.At(100),
		Jobs: []problem.Job{{Name: "door"}, {Name: "gate", Beta: 1}, {Name: "pack", Beta: 5}},
		Terms: []problem.Terms{
			{Lengths: []problem.Time{40, problem.Barred}},
			{Lengths: []problem.Time{30, problem.Barred}},
			{Lengths: []problem.Time{problem.Barred, 20}},
		},
	})
	factory.SetFamily(door, "red")
	factory.SetFamily(gate, "white")
	factory.AddChangeover(problem.Changeover{From: "red", To: "white", Machine: problem.AllMachines, Time: 45, Cost: 10})
	factory.AddPredecessor(pack, problem.Predecessor{Job: door, Wait: 30})
	return factory
}

func ExampleSolveFactory() {
	factory := paintShop()
	result, err := solver.SolveFactory(context.Background(), factory, solver.FactoryOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective)
	for _, slot := range result.Schedule {
		fmt.Println(factory.Base().Label(slot.Job), "starts at", slot.Start)
	}
	// Output:
	// optimal 25
	// door starts at 0
	// pack starts at 70
	// gate starts at 85
}

func ExampleSolveFactory_infeasible() {
	factory := paintShop()
	factory.SetDeadline(0, 60)
	factory.SetDeadline(1, 60)
	result, err := solver.SolveFactory(context.Background(), factory, solver.FactoryOptions{})
	if err != nil {
		log.Fatal(err)
	}
	shop, conflict := factory.Base(), result.Conflict
	fmt.Println(result.Status)
	fmt.Printf("%s and %s cannot both be done by %d: %s is %d short\n",
		shop.Label(conflict.Jobs[0]), shop.Label(conflict.Jobs[1]), conflict.By, shop.MachineLabel(conflict.Machines[0]), conflict.Short)
	fmt.Println("the nearest plan is late by", result.Overrun)
	// Output:
	// infeasible
	// door and gate cannot both be done by 60: Booth is 10 short
	// the nearest plan is late by 10
}

func ExampleTimeSequences() {
	gateFirst := [][]int{{1, 0}, {2}}
	timing, err := solver.TimeSequences(context.Background(), paintShop(), gateFirst, solver.TimingOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(timing.Cost, timing.Exact)
	// Output: 100 true
}
