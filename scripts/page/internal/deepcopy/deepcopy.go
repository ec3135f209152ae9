// Package deepcopy takes the place of github.com/tiendc/go-deepcopy in the page, and nowhere else.
//
// Excelize copies a column's width with that library when it writes a workbook. The library looks up methods by
// reflection, so the linker has to keep every method of every type, and with them all of excelize. That would add
// 2 MB to the page.
package deepcopy

import (
	"fmt"
	"reflect"
)

// Copy sets *target to a copy of source that shares no memory with it. It refuses what it cannot copy so: a source of
// another type, and anything but numbers, strings, and structs of them or pointers to them.
func Copy(target, source any) error {
	to, from := reflect.ValueOf(target), reflect.ValueOf(source)
	if to.Kind() != reflect.Pointer || to.IsNil() || !from.IsValid() || to.Type().Elem() != from.Type() {
		return fmt.Errorf("cannot copy %T to %T", source, target)
	}
	return copyValue(to.Elem(), from)
}

func copyValue(to, from reflect.Value) error {
	switch kind := from.Kind(); {
	case !to.CanSet():
		return fmt.Errorf("cannot copy an unexported %s", from.Type())
	case from.IsZero(), kind <= reflect.Complex128, kind == reflect.String:
		to.Set(from)
	case kind == reflect.Pointer:
		to.Set(reflect.New(from.Type().Elem()))
		return copyValue(to.Elem(), from.Elem())
	case kind == reflect.Struct:
		for i := range from.NumField() {
			if err := copyValue(to.Field(i), from.Field(i)); err != nil {
				return err
			}
		}
	default:
		return fmt.Errorf("cannot copy %s", from.Type())
	}
	return nil
}
