package lpsolve

import (
	"io"
	"sync"
	"unsafe"

	"github.com/ebitengine/purego"

	"github.com/railmilp/railmilp/backends/internal/dynlib"
)

// Constants of lp_lib.h.
const (
	infinity = 1e30

	rowAtMost  = 1
	rowAtLeast = 2
	rowEqual   = 3

	solvedNoMemory   = -2
	solvedOptimal    = 0
	solvedSuboptimal = 1
	solvedInfeasible = 2
	solvedUnbounded  = 3

	verboseNormal = 4

	messageFirstSolution  = 128
	messageBetterSolution = 512
)

// api is the part of lp_lib.h in use. Rows and columns count from 1, and row 0
// is the objective.
type api struct {
	version func(major, minor, release, build *int32)
	create  func(rows, cols int32) uintptr
	destroy func(lp uintptr)
	resize  func(lp uintptr, rows, cols int32) bool

	setRowType       func(lp uintptr, row, kind int32) bool
	setRHS           func(lp uintptr, row int32, value float64) bool
	setRange         func(lp uintptr, row int32, width float64) bool
	addColumn        func(lp uintptr, count int32, coefs []float64, rows []int32) bool
	setBounds        func(lp uintptr, col int32, lower, upper float64) bool
	setInteger       func(lp uintptr, col int32, integer bool) bool
	setCutoff        func(lp uintptr, value float64)
	setNegRange      func(lp uintptr, value float64)
	setGap           func(lp uintptr, absolute bool, gap float64)
	onAbort          func(lp, callback uintptr, data unsafe.Pointer)
	onMessage        func(lp, callback uintptr, data unsafe.Pointer, mask int32)
	onLog            func(lp, callback uintptr, data unsafe.Pointer)
	setOutputFile    func(lp uintptr, path string) bool
	readParams       func(lp uintptr, path, options string) bool
	setVerbose       func(lp uintptr, level int32)
	setMaxDepth      func(lp uintptr, depth int32)
	setSolutionLimit func(lp uintptr, limit int32)
	setScaling       func(lp uintptr, mode int32)

	solve, numCols     func(lp uintptr) int32
	nodes              func(lp uintptr) int64
	values             func(lp uintptr, values []float64) bool
	duals              func(lp uintptr, duals, from, till []float64) bool
	getBasis, setBasis func(lp uintptr, basis []int32, withNonbasic bool) bool
}

func bind(lib *dynlib.Library) (*api, error) {
	c := new(api)
	dynlib.Bind(lib, &c.version, "lp_solve_version")
	dynlib.Bind(lib, &c.create, "make_lp")
	dynlib.Bind(lib, &c.destroy, "delete_lp")
	dynlib.Bind(lib, &c.resize, "resize_lp")
	dynlib.Bind(lib, &c.setRowType, "set_constr_type")
	dynlib.Bind(lib, &c.setRHS, "set_rh")
	dynlib.Bind(lib, &c.setRange, "set_rh_range")
	dynlib.Bind(lib, &c.addColumn, "add_columnex")
	dynlib.Bind(lib, &c.setBounds, "set_bounds")
	dynlib.Bind(lib, &c.setInteger, "set_int")
	dynlib.Bind(lib, &c.setCutoff, "set_obj_bound")
	dynlib.Bind(lib, &c.setNegRange, "set_negrange")
	dynlib.Bind(lib, &c.setGap, "set_mip_gap")
	dynlib.Bind(lib, &c.onAbort, "put_abortfunc")
	dynlib.Bind(lib, &c.onMessage, "put_msgfunc")
	dynlib.Bind(lib, &c.onLog, "put_logfunc")
	dynlib.Bind(lib, &c.setOutputFile, "set_outputfile")
	dynlib.Bind(lib, &c.readParams, "read_params")
	dynlib.Bind(lib, &c.setVerbose, "set_verbose")
	dynlib.Bind(lib, &c.setMaxDepth, "set_bb_depthlimit")
	dynlib.Bind(lib, &c.setSolutionLimit, "set_solutionlimit")
	dynlib.Bind(lib, &c.setScaling, "set_scaling")
	dynlib.Bind(lib, &c.solve, "solve")
	dynlib.Bind(lib, &c.numCols, "get_Ncolumns")
	dynlib.Bind(lib, &c.nodes, "get_total_nodes")
	dynlib.Bind(lib, &c.values, "get_variables")
	dynlib.Bind(lib, &c.duals, "get_sensitivity_rhs")
	dynlib.Bind(lib, &c.getBasis, "get_basis")
	dynlib.Bind(lib, &c.setBasis, "set_basis")
	return c, lib.Err()
}

// callbacks are the two C function pointers that serve every run: purego has a
// limited number of them and never frees one.
var callbacks = sync.OnceValues(func() (abort, message uintptr) {
	abort = purego.NewCallback(func(_ uintptr, r *run) uintptr {
		if r.poll() {
			return 1
		}
		return 0
	})
	message = purego.NewCallback(func(_ uintptr, r *run, _ int32) uintptr {
		r.improved = true
		return 0
	})
	return abort, message
})

var logCallback = sync.OnceValue(func() uintptr {
	return purego.NewCallback(func(_ uintptr, to *logger, message *byte) uintptr {
		_, _ = io.WriteString(to, dynlib.Text(message))
		return 0
	})
})
