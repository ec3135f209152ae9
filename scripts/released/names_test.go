package released_test

import (
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

const module = "github.com/cddsolve/cddsolve/"

// load returns the exported objects of the packages that others can import, by names such as problem/format.Note.
func load(t *testing.T, config packages.Config, patterns ...string) map[string]types.Object {
	t.Helper()
	config.Context, config.Mode = t.Context(), packages.NeedName|packages.NeedTypes|packages.NeedImports
	loaded, err := packages.Load(&config, patterns...)
	must(t, err)
	objects := map[string]types.Object{}
	for _, p := range loaded {
		if len(p.Errors) > 0 {
			t.Fatalf("%s: %v", p.PkgPath, p.Errors)
		}
		for _, name := range p.Types.Scope().Names() {
			if object := p.Types.Scope().Lookup(name); object.Exported() && p.Name != "main" && !strings.Contains(p.PkgPath+"/", "/internal/") {
				objects[strings.TrimPrefix(p.PkgPath, module)+"."+name] = object
			}
		}
	}
	return objects
}

// A describer words types as a caller sees them, so a type may move behind an alias and a parameter may be renamed.
type describer struct {
	promises promises
	names    map[string]string // what callers call a type, by its full name
}

// namesOf describes the objects. Given a record, it calls types only by names that the release had.
func namesOf(objects map[string]types.Object, recorded []string) promises {
	d := describer{promises{}, map[string]string{}}
	names := slices.Sorted(maps.Keys(objects))
	for _, name := range slices.Backward(names) {
		released := recorded == nil || slices.ContainsFunc(recorded, func(promise string) bool { return strings.HasPrefix(promise, name+" ") })
		if object, ok := objects[name].(*types.TypeName); ok && released {
			if named, ok := types.Unalias(object.Type()).(*types.Named); ok {
				d.names[fullName(named)] = name
			}
		}
	}
	for _, name := range names {
		switch object := objects[name].(type) {
		case *types.TypeName:
			if same := d.word(object.Type()); same != name {
				d.promise("%s is %s", name, same)
			} else {
				d.describe(name, types.Unalias(object.Type()))
			}
		case *types.Const:
			d.promise("%s const %s = %s", name, d.word(object.Type()), object.Val().ExactString())
		case *types.Var:
			d.promise("%s var %s", name, d.word(object.Type()))
		default:
			d.promise("%s %s", name, d.word(object.Type()))
		}
	}
	return d.promises
}

func fullName(named *types.Named) string { return types.TypeString(named.Origin(), nil) }

func (d describer) promise(format string, args ...any) {
	d.promises[fmt.Sprintf(format, args...)] = true
}

func (d describer) describe(name string, t types.Type) {
	if members, ok := t.Underlying().(*types.Struct); ok {
		d.promise("%s type struct", name)
		d.describeFields(name, members)
		fields := slices.Collect(members.Fields())
		if len(fields) > 0 && !slices.ContainsFunc(fields, func(field *types.Var) bool { return !field.Exported() }) {
			d.promise("%s unkeyed {%s}", name, joined(fields, (*types.Var).Name))
		}
	} else {
		d.promise("%s type %s", name, d.word(t.Underlying()))
	}
	if types.Comparable(t) {
		d.promise("%s comparable", name)
	}
	for receiver, t := range map[string]types.Type{"method": t, "pointer method": types.NewPointer(t)} {
		for method := range types.NewMethodSet(t).Methods() {
			if method.Obj().Exported() {
				d.promise("%s.%s %s %s", name, method.Obj().Name(), receiver, d.word(method.Type()))
			}
		}
	}
}

func (d describer) describeFields(name string, members *types.Struct) {
	for field := range members.Fields() {
		if field.Exported() {
			d.promise("%s.%s field %s", name, field.Name(), d.word(field.Type()))
		}
		if embedded, ok := field.Type().Underlying().(*types.Struct); ok && field.Embedded() {
			d.describeFields(name, embedded)
		}
	}
}

func (d describer) word(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		name, known := d.names[fullName(t)]
		if !known && strings.HasPrefix(fullName(t), module) {
			// A caller cannot name this type, but can use its members.
			name = "unnamed." + t.Obj().Name()
			d.names[fullName(t)] = name
			d.describe(name, t)
		} else if !known {
			name, _, _ = strings.Cut(fullName(t), "[")
		}
		if t.TypeArgs().Len() > 0 {
			name += "[" + joined(slices.Collect(t.TypeArgs().Types()), d.word) + "]"
		}
		return name
	case *types.Pointer:
		return "*" + d.word(t.Elem())
	case *types.Slice:
		return "[]" + d.word(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), d.word(t.Elem()))
	case *types.Map:
		return "map[" + d.word(t.Key()) + "]" + d.word(t.Elem())
	case *types.Tuple:
		return joined(slices.Collect(t.Variables()), func(v *types.Var) string { return d.word(v.Type()) })
	case *types.Signature:
		more := ""
		if t.Variadic() {
			more = "..."
		}
		return fmt.Sprintf("func(%s%s) (%s)", d.word(t.Params()), more, d.word(t.Results()))
	case *types.Interface: // whole, since one more method would shut out a caller's own type
		return "interface{" + joined(slices.Collect(t.Methods()), func(m *types.Func) string { return m.Name() + " " + d.word(m.Type()) }) + "}"
	default:
		return t.String()
	}
}

func joined[T any](items []T, word func(T) string) string {
	var words []string
	for _, item := range items {
		words = append(words, word(item))
	}
	return strings.Join(words, ", ")
}

func (r release) brokenNames(t *testing.T, objects map[string]types.Object) []string {
	t.Helper()
	recorded := strings.Split(r.read(t, "names.txt"), "\n")
	return slices.DeleteFunc(namesOf(objects, recorded).broken(recorded), func(promise string) bool {
		// The two releases disagree on this one, since 7fe5225 added ObservePlan. The later record holds.
		return r == "ec39eb0" && strings.HasPrefix(promise, "solver.Options unkeyed ")
	})
}

// libraries are the folders with packages that others can import.
var libraries = []string{"./dp/...", "./formulations/...", "./fuzz/...", "./problem/...", "./solver/...", "./verify/..."}

func TestNamesRemain(t *testing.T) {
	objects := load(t, packages.Config{Dir: checkout}, libraries...)
	forEachRelease(t, func(t *testing.T, r release) {
		for _, promise := range r.brokenNames(t, objects) {
			t.Errorf("lost: %s", promise)
		}
	})
}

func TestPlantedChangeOfANameIsCaught(t *testing.T) {
	for _, plant := range []struct {
		release                   release
		folder, text, replacement string
		want                      string
	}{
		{"ec39eb0", "problem/generate", "func ORLibrary(", "func Published(", "problem/generate.ORLibrary func("},
		{"7fe5225", "verify", "func BruteForceShop(", "func Enumerate(", "verify.BruteForceShop func("},
		{"7fe5225", "solver", "type Options struct {", "type Options struct {\nSeed int", "solver.Options unkeyed"},
		{"7fe5225", "problem", "type Terms struct {", "type Terms struct {\nDeadline Time", "problem.Terms unkeyed"},
	} {
		t.Run(plant.want, func(t *testing.T) {
			path, content := renamed(t, plant.folder, plant.text, plant.replacement)
			concerned := func(promise string) bool { return strings.HasPrefix(promise, plant.want) }
			broken := func(overlay map[string][]byte) bool {
				objects := load(t, packages.Config{Dir: checkout, Overlay: overlay}, "./problem", "./solver/plugin", "./"+plant.folder)
				return slices.ContainsFunc(plant.release.brokenNames(t, objects), concerned)
			}
			if before, after := broken(nil), broken(map[string][]byte{path: content}); before || !after {
				t.Errorf("broken without the change: %v, and with it: %v", before, after)
			}
		})
	}
}
