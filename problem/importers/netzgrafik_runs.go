package importers

import (
	"fmt"
	"slices"
)

// The editor stores a trainrun as sections in no order. A section ends in a port
// of a node, and a transition leads a train from one port to another.
type (
	ngNode struct {
		ID             int                   `json:"id" required:"true"`
		ShortName      string                `json:"betriebspunktName"`
		FullName       string                `json:"fullName"`
		Ports          []struct{}            `json:"ports"`
		Transitions    []ngTransition        `json:"transitions"`
		Connections    []struct{}            `json:"connections"`
		ConnectionTime *float64              `json:"connectionTime"`
		StopTimes      map[string]ngStopTime `json:"trainrunCategoryHaltezeiten"`
	}
	ngTransition struct {
		Port1   int  `json:"port1Id"`
		Port2   int  `json:"port2Id"`
		NonStop bool `json:"isNonStopTransit"`
	}
	ngStopTime struct {
		Minutes float64 `json:"haltezeit"`
		NoStop  bool    `json:"no_halt"`
	}
	ngSection struct {
		Trainrun        int    `json:"trainrunId" required:"true"`
		Source          int    `json:"sourceNodeId" required:"true"`
		Target          int    `json:"targetNodeId" required:"true"`
		SourcePort      int    `json:"sourcePortId"`
		TargetPort      int    `json:"targetPortId"`
		Travel          ngTime `json:"travelTime" required:"true"`
		TravelBack      ngTime `json:"backwardTravelTime"`
		SourceDeparture ngTime `json:"sourceDeparture"`
		SourceArrival   ngTime `json:"sourceArrival"`
		TargetDeparture ngTime `json:"targetDeparture"`
		TargetArrival   ngTime `json:"targetArrival"`
	}
)

// ngLeg is a section in a direction.
type ngLeg struct {
	*ngSection
	reversed bool // from target to source
}

func (l ngLeg) turned() ngLeg { return ngLeg{l.ngSection, !l.reversed} }

// start returns the node and the port that the leg leaves.
func (l ngLeg) start() (node, port int) {
	if l.reversed {
		return l.Target, l.TargetPort
	}
	return l.Source, l.SourcePort
}

func (l ngLeg) from() int { node, _ := l.start(); return node }
func (l ngLeg) to() int   { return l.turned().from() }

// transition returns the one that leads from a leg into the node on to another leg, or nil.
func (n *ngNode) transition(in, out ngLeg) *ngTransition {
	_, a := in.turned().start()
	_, b := out.start()
	for i, t := range n.Transitions {
		if t.Port1 == a && t.Port2 == b || t.Port1 == b && t.Port2 == a {
			return &n.Transitions[i]
		}
	}
	return nil
}

// passes reports whether a train runs through without a stop. Files that other
// programs write have no transitions, and show it by the time alone.
func (n *ngNode) passes(in, out ngLeg, dwell int64) bool {
	if t := n.transition(in, out); t != nil {
		return t.NonStop
	}
	return dwell == 0
}

// stopTime returns the seconds for which trains of a category stop here.
func (n *ngNode) stopTime(category ngCategory, fallback int64) int64 {
	if t, ok := n.StopTimes[category.StopClass]; ok && !t.NoStop {
		return max(minutes(t.Minutes), 0)
	}
	return fallback
}

func (f *ngFile) sectionsByTrainrun(nodes map[int]int) (map[int][]*ngSection, error) {
	sections := map[int][]*ngSection{}
	for _, run := range f.Trainruns {
		sections[run.ID] = nil
	}
	for i := range f.Sections {
		s := &f.Sections[i]
		for _, node := range [...]int{s.Source, s.Target} {
			if _, known := nodes[node]; !known {
				return nil, fmt.Errorf("trainrunSections[%d]: there is no node with id %d", i, node)
			}
		}
		switch _, known := sections[s.Trainrun]; {
		case !known:
			return nil, fmt.Errorf("trainrunSections[%d]: there is no trainrun with id %d", i, s.Trainrun)
		case s.Source == s.Target:
			return nil, fmt.Errorf("trainrunSections[%d]: it starts and ends at node %d", i, s.Source)
		case s.Travel.seconds() < 0 || s.TravelBack.seconds() < 0:
			return nil, fmt.Errorf("trainrunSections[%d]: travelTime is negative", i)
		}
		sections[s.Trainrun] = append(sections[s.Trainrun], s)
	}
	return sections, nil
}

// chains joins a trainrun's sections into ways that pass no node twice. Where a
// node has ports, only its transitions join sections. A way runs from source to
// target in its first-listed section, as a one-way train does.
func (f *ngFile) chains(sections []*ngSection, nodes map[int]int) [][]ngLeg {
	var chains [][]ngLeg
	for free := slices.Clone(sections); len(free) > 0; {
		chain := []ngLeg{{ngSection: free[0]}}
		visited := map[int]bool{free[0].Source: true, free[0].Target: true}
		free = free[1:]
		for range 2 {
			for i := 0; i < len(free); i++ {
				last := chain[len(chain)-1]
				node := &f.Nodes[nodes[last.to()]]
				next := ngLeg{free[i], free[i].Source != node.ID}
				if next.from() == node.ID && !visited[next.to()] && (len(node.Ports) == 0 || node.transition(last, next) != nil) {
					chain, visited[next.to()] = append(chain, next), true
					free, i = slices.Delete(free, i, i+1), -1
				}
			}
			chain = reverseChain(chain)
		}
		chains = append(chains, chain)
	}
	return chains
}

func reverseChain(chain []ngLeg) []ngLeg {
	reversed := make([]ngLeg, len(chain))
	for k, leg := range chain {
		reversed[len(chain)-1-k] = leg.turned()
	}
	return reversed
}
