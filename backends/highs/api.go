package highs

import (
	"io"
	"sync"
	"unsafe"

	"github.com/ebitengine/purego"

	"github.com/railmilp/railmilp/backends/internal/dynlib"
	"github.com/railmilp/railmilp/milp"
)

// Constants of highs_c_api.h.
const (
	statusError      = -1
	rowwise          = 2
	solutionFeasible = 2

	chooseSimplex = 0 // primal from a feasible basis, as after new columns; else dual
	dualSimplex   = 1
	primalSimplex = 4

	optionInt    = 1
	optionDouble = 2

	callbackLogging           = 0
	callbackSimplexInterrupt  = 1
	callbackIPMInterrupt      = 2
	callbackImprovingSolution = 4
	callbackMIPInterrupt      = 6

	modelOptimal               = 7
	modelInfeasible            = 8
	modelUnboundedOrInfeasible = 9
	modelUnbounded             = 10
	modelObjectiveTarget       = 12
	modelTimeLimit             = 13
	modelIterationLimit        = 14
	modelSolutionLimit         = 16
	modelInterrupt             = 17
	modelMemoryLimit           = 18
	modelOwnInterrupt          = 19
)

// api is the part of highs_c_api.h in use, for a 32-bit HighsInt.
type api struct {
	major, minor, patch func() int32
	sizeofInt           func(h uintptr) int32
	create              func() uintptr
	destroy             func(h uintptr)
	resetScheduler      func(blocking int32)

	setBool, setInt func(h uintptr, option string, value int32) int32
	setDouble       func(h uintptr, option string, value float64) int32
	setString       func(h uintptr, option, value string) int32
	optionType      func(h uintptr, option string, kind *int32) int32
	numOptions      func(h uintptr) int32
	optionName      func(h uintptr, index int32, name **byte) int32
	setCallback     func(h, callback uintptr, data unsafe.Pointer) int32
	startCallback   func(h uintptr, kind int32) int32

	passMIP func(h uintptr, cols, rows, nonzeros, format, sense int32, offset float64,
		cost, lower, upper, rowLower, rowUpper []float64, start []int32, index []milp.Col, value []float64, integer []int32) int32
	addCols func(h uintptr, n int32, cost, lower, upper []float64, nonzeros int32, start []int32, index []milp.Row, value []float64) int32
	addRows func(h uintptr, n int32, lower, upper []float64, nonzeros int32, start []int32, index []milp.Col, value []float64) int32

	deleteCols      func(h uintptr, n int32, set []milp.Col) int32
	deleteRows      func(h uintptr, n int32, set []milp.Row) int32
	changeColBounds func(h uintptr, c milp.Col, lower, upper float64) int32
	changeRowBounds func(h uintptr, r milp.Row, lower, upper float64) int32
	changeCost      func(h uintptr, c milp.Col, cost float64) int32
	getRows         func(h uintptr, from, to int32, n *int32, lower, upper []float64, nonzeros *int32, start, index []int32, value []float64) int32

	numCols, numRows                          func(h uintptr) int32
	run, clearSolver, zeroClocks, modelStatus func(h uintptr) int32
	setSolution, getSolution                  func(h uintptr, cols, second, third, rowDuals []float64) int32

	objective  func(h uintptr) float64
	intInfo    func(h uintptr, name string, value *int32) int32
	int64Info  func(h uintptr, name string, value *int64) int32
	doubleInfo func(h uintptr, name string, value *float64) int32
}

func bind(lib *dynlib.Library) (*api, error) {
	c := new(api)
	dynlib.Bind(lib, &c.major, "Highs_versionMajor")
	dynlib.Bind(lib, &c.minor, "Highs_versionMinor")
	dynlib.Bind(lib, &c.patch, "Highs_versionPatch")
	dynlib.Bind(lib, &c.sizeofInt, "Highs_getSizeofHighsInt")
	dynlib.Bind(lib, &c.create, "Highs_create")
	dynlib.Bind(lib, &c.destroy, "Highs_destroy")
	dynlib.Bind(lib, &c.resetScheduler, "Highs_resetGlobalScheduler")
	dynlib.Bind(lib, &c.setBool, "Highs_setBoolOptionValue")
	dynlib.Bind(lib, &c.setInt, "Highs_setIntOptionValue")
	dynlib.Bind(lib, &c.setDouble, "Highs_setDoubleOptionValue")
	dynlib.Bind(lib, &c.setString, "Highs_setStringOptionValue")
	dynlib.Bind(lib, &c.optionType, "Highs_getOptionType")
	dynlib.Bind(lib, &c.numOptions, "Highs_getNumOptions")
	dynlib.Bind(lib, &c.optionName, "Highs_getOptionName")
	dynlib.Bind(lib, &c.setCallback, "Highs_setCallback")
	dynlib.Bind(lib, &c.startCallback, "Highs_startCallback")
	dynlib.Bind(lib, &c.passMIP, "Highs_passMip")
	dynlib.Bind(lib, &c.addCols, "Highs_addCols")
	dynlib.Bind(lib, &c.addRows, "Highs_addRows")
	dynlib.Bind(lib, &c.deleteCols, "Highs_deleteColsBySet")
	dynlib.Bind(lib, &c.deleteRows, "Highs_deleteRowsBySet")
	dynlib.Bind(lib, &c.changeColBounds, "Highs_changeColBounds")
	dynlib.Bind(lib, &c.changeRowBounds, "Highs_changeRowBounds")
	dynlib.Bind(lib, &c.changeCost, "Highs_changeColCost")
	dynlib.Bind(lib, &c.getRows, "Highs_getRowsByRange")
	dynlib.Bind(lib, &c.numCols, "Highs_getNumCol")
	dynlib.Bind(lib, &c.numRows, "Highs_getNumRow")
	dynlib.Bind(lib, &c.run, "Highs_run")
	dynlib.Bind(lib, &c.clearSolver, "Highs_clearSolver")
	dynlib.Bind(lib, &c.zeroClocks, "Highs_zeroAllClocks")
	dynlib.Bind(lib, &c.modelStatus, "Highs_getModelStatus")
	dynlib.Bind(lib, &c.setSolution, "Highs_setSolution")
	dynlib.Bind(lib, &c.getSolution, "Highs_getSolution")
	dynlib.Bind(lib, &c.objective, "Highs_getObjectiveValue")
	dynlib.Bind(lib, &c.intInfo, "Highs_getIntInfoValue")
	dynlib.Bind(lib, &c.int64Info, "Highs_getInt64InfoValue")
	dynlib.Bind(lib, &c.doubleInfo, "Highs_getDoubleInfoValue")
	return c, lib.Err()
}

// callbackOut is the head of HighsCallbackDataOut.
type callbackOut struct {
	_         uintptr
	_         int32
	_         float64
	_         [3]int32
	objective float64
	nodes     int64
	_         int64
	_         float64
	bound     float64
	_         float64
	solution  *float64
}

// callbackIn is the head of HighsCallbackDataIn.
type callbackIn struct {
	interrupt int32
}

// callback is the one C function pointer that serves every instance: purego
// has a limited number of them and never frees one.
var callback = sync.OnceValue(func() uintptr {
	return purego.NewCallback(func(kind int32, message *byte, out *callbackOut, in *callbackIn, to *listener) uintptr {
		if kind == callbackLogging {
			_, _ = io.WriteString(to.log, dynlib.Text(message))
		} else {
			to.hear(kind, out, in)
		}
		return 0
	})
})
