package cli

import (
	"fmt"
	"reflect"
	"regexp"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"
)

// valueMappers replace those of kong that change what was typed: it passes
// text through JSON, which loses bytes that are not UTF-8, and reads 010 as 8.
func valueMappers() []kong.Option {
	options := []kong.Option{
		kong.KindMapper(reflect.String, mapper(setText)),
		kong.TypeMapper(reflect.TypeFor[[]string](), kong.MapperFunc(decodeList)),
		kong.TypeMapper(reflect.TypeFor[delimiter](), mapper(func(target reflect.Value, text string) error {
			return target.Addr().Interface().(*delimiter).UnmarshalText([]byte(text))
		})),
	}
	for _, kind := range []reflect.Kind{reflect.Int, reflect.Int64, reflect.Uint, reflect.Uint32, reflect.Uint64} {
		options = append(options, kong.KindMapper(kind, mapper(setNumber)))
	}
	return options
}

// mapper gives set the next argument, byte for byte.
func mapper(set func(target reflect.Value, text string) error) kong.MapperFunc {
	return func(ctx *kong.DecodeContext, target reflect.Value) error {
		token, err := ctx.Scan.PopValue("a")
		if err != nil {
			return err
		}
		return set(target, token.String())
	}
}

func setText(target reflect.Value, text string) error {
	target.SetString(text)
	return nil
}

var leadingZeros = regexp.MustCompile(`^([+-]?)0[0_]*(\d)`)

// setNumber reads base 10, unless a prefix such as 0x names another.
func setNumber(target reflect.Value, text string) error {
	plain := leadingZeros.ReplaceAllString(text, "$1$2")
	if target.CanInt() {
		if n, err := strconv.ParseInt(plain, 0, target.Type().Bits()); err == nil {
			target.SetInt(n)
			return nil
		}
	} else if n, err := strconv.ParseUint(plain, 0, target.Type().Bits()); err == nil {
		target.SetUint(n)
		return nil
	}
	return fmt.Errorf("%q is not a whole number within range", text)
}

// decodeList takes all the operands that follow, or one value of a flag.
func decodeList(ctx *kong.DecodeContext, target reflect.Value) error {
	var items []string
	if ctx.Value.Flag == nil {
		for _, token := range ctx.Scan.PopWhile(kong.Token.IsValue) {
			items = append(items, token.String())
		}
	} else if token := ctx.Scan.Pop(); token.IsEOL() {
		return fmt.Errorf("expected %s", ctx.Value.Flag.FormatPlaceHolder())
	} else {
		items = splitList(token.String(), ctx.Value.Tag.Sep)
	}
	target.Set(reflect.AppendSlice(target, reflect.ValueOf(items)))
	return nil
}

// splitList cuts text at each separator that has no backslash before it. A
// negative separator is none.
func splitList(text string, separator rune) []string {
	if separator < 0 {
		return []string{text}
	}
	const hidden = "\x00" // no argument can hold this
	items := strings.Split(strings.ReplaceAll(text, `\`+string(separator), hidden), string(separator))
	for i, item := range items {
		items[i] = strings.ReplaceAll(item, hidden, string(separator))
	}
	if last := len(items) - 1; items[last] == "" {
		return items[:last]
	}
	return items
}
