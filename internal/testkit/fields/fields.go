// Package fields finds by reflection the fields of a type that a function ignores, so that a test fails when the model
// gains a field and the function does not learn of it.
package fields

import (
	"maps"
	"reflect"
	"slices"
	"strings"
)

// Ignored changes each number, string and flag of each example a little, one at a time. It returns the fields, such as
// Jobs.Name, at which notices never reported a difference. A field that no example fills is among them.
func Ignored[T any](notices func(original, changed *T) bool, examples ...func() *T) []string {
	ignored := map[string]bool{}
	visit(reflect.ValueOf(new(T)), "", func(path string, _ reflect.Value) { ignored[path] = true })
	for _, example := range examples {
		changed := example()
		visit(reflect.ValueOf(changed), "", func(path string, leaf reflect.Value) {
			before := reflect.ValueOf(leaf.Interface())
			for _, value := range neighbours(before) {
				if ignored[path] {
					leaf.Set(reflect.ValueOf(value).Convert(leaf.Type()))
					ignored[path] = !notices(example(), changed)
					leaf.Set(before)
				}
			}
		})
	}
	maps.DeleteFunc(ignored, func(_ string, still bool) bool { return !still })
	return slices.Sorted(maps.Keys(ignored))
}

// visit goes through structs, slices and pointers. Where one is empty, it goes on with a new value that is no part of v.
func visit(v reflect.Value, path string, leaf func(string, reflect.Value)) {
	switch kind := v.Kind(); {
	case kind == reflect.Pointer && v.IsNil(), kind == reflect.Slice && v.Len() == 0:
		visit(reflect.New(v.Type().Elem()), path, leaf)
	case kind == reflect.Pointer:
		visit(v.Elem(), path, leaf)
	case kind == reflect.Slice:
		for i := range v.Len() {
			visit(v.Index(i), path, leaf)
		}
	case kind == reflect.Struct:
		for field, member := range v.Fields() {
			// Through its address, an unexported field can be set too.
			visit(reflect.NewAt(field.Type, member.Addr().UnsafePointer()), path+"."+field.Name, leaf)
		}
	default:
		leaf(strings.TrimPrefix(path, "."), v)
	}
}

// neighbours knows no map, function or interface, so such a field always counts as ignored.
func neighbours(v reflect.Value) []any {
	switch {
	case v.CanInt():
		return []any{v.Int() + 1, v.Int() - 1}
	case v.CanUint():
		return []any{v.Uint() + 1}
	case v.Kind() == reflect.String:
		return []any{v.String() + "x"}
	case v.Kind() == reflect.Bool:
		return []any{!v.Bool()}
	}
	return nil
}
