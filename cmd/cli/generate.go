package cli

type generateCmd struct {
	Dispatch generateDispatchCmd `cmd:"" help:"A network with stations, routing areas and connections."`
	Revision generateRevisionCmd `cmd:"" help:"A line's timetable, with trains to insert or maintenance to place."`
	Corridor generateCorridorCmd `cmd:"" help:"Requests for paths on a one-way line."`
	Periodic generatePeriodicCmd `cmd:"" help:"A line plan with passenger demand."`
	Delays   generateDelaysCmd   `cmd:"" help:"A dispatch problem under random delays."`
	Subset   generateSubsetCmd   `cmd:"" help:"A share of a problem's trains."`
}
