import { FX_LIBRARY } from './fx.js'
import type { Library, Scenario } from './library.js'

const MISSING = 'missing-provider'
const UNVERIFIED = 'unverified/notice'

/** Each sets `opts` to options that provide `*A`, by a way that the evaluator must follow. */
// prettier-ignore
const WAYS: readonly (readonly [title: string, code: string, declarations?: string])[] = [
  ['a variable declared first', 'var o fx.Option; o = fx.Provide(NewA); opts = append(opts, o)'],
  ['a switch', 'var o fx.Option; switch os.Args[0] { case "a": o = fx.Supply(&A{}); default: o = fx.Provide(NewA) }; opts = append(opts, o)'],
  ['a switch with no default', 'var o fx.Option; switch on { case true: o = fx.Provide(NewA) }; if o != nil { opts = append(opts, o) }'],
  ['an early return', 'opts = append(opts, pick())', 'func pick() fx.Option { if on { return fx.Provide(NewA) }; return fx.Supply(&A{}) }'],
  ['a result beside an error', 'o, err := load(); must(err); opts = o', 'func load() ([]fx.Option, error) { if !on { return nil, errors.New("x") }; return []fx.Option{fx.Provide(NewA)}, nil }'],
  ['a named result', 'opts = all()', 'func all() (list []fx.Option) { list = append(list, fx.Provide(NewA)); return }'],
  ['a builder inside a builder', 'opts = create().with(func() fx.Option { return create().with(func() fx.Option { return fx.Provide(NewA) }).build()[0] }).build()', 'type step struct{ f func() fx.Option }\ntype builder struct{ steps []*step }\nfunc create() *builder { return &builder{} }\nfunc (b *builder) with(f func() fx.Option) *builder { b.steps = append(b.steps, &step{f}); return b }\nfunc (b *builder) build() (all []fx.Option) { for _, s := range b.steps { all = append(all, s.f()) }; return }'],
  ['a pointer to the slice', 'add(&opts)', 'func add(to *[]fx.Option) { *to = append(*to, fx.Provide(NewA)) }'],
  ['a closure that appends', 'add := func(f any) { opts = append(opts, fx.Provide(f)) }; add(NewA)'],
  ['a builder', 'opts = new(builder).with(NewA).list', 'type builder struct{ list []fx.Option }\nfunc (b *builder) with(f any) *builder { b.list = append(b.list, fx.Provide(f)); return b }'],
  ['a chain on a builder that is made late', 'opts = create().with(NewA).list', 'type builder struct{ list []fx.Option }\nfunc create() *builder { return &builder{} }\nfunc (b *builder) with(f any) *builder { b.list = append(b.list, fx.Provide(f)); return b }'],
  ['a builder behind an interface', 'b := create(); b.add(NewA); opts = b.all(); b.add(NewA)', 'type adder interface{ add(any); all() []fx.Option }\ntype builder struct{ list []fx.Option }\nfunc create() adder { return &builder{} }\nfunc (b *builder) add(f any) { b.list = append(b.list, fx.Provide(f)) }\nfunc (b *builder) all() []fx.Option { return b.list }'],
  ['a field that is read before it changes', 'b := create(); opts = b.list; b.list = nil', 'type builder struct{ list []fx.Option }\nfunc create() *builder { return &builder{[]fx.Option{fx.Provide(NewA)}} }'],
  ['functional options', 's := &settings{}; for _, apply := range []func(*settings){with(NewA)} { apply(s) }; opts = s.list', 'type settings struct{ list []fx.Option }\nfunc with(f any) func(*settings) { return func(s *settings) { s.list = append(s.list, fx.Provide(f)) } }'],
  ['a slice of constructors', 'all := []any{NewA}; opts = append(opts, fx.Provide(all...))'],
  ['a counting loop', 'all := []any{NewA}; for i := 0; i < len(all); i++ { opts = append(opts, fx.Provide(all[i])) }'],
  ['a made slice', 'all := []any{NewA}; opts = make([]fx.Option, len(all)); for i, f := range all { opts[i] = fx.Provide(f) }'],
  ['a map', 'for _, o := range map[string]fx.Option{"a": fx.Provide(NewA)} { opts = append(opts, o) }'],
  ['a map with a run-time key', 'if o, ok := map[bool]fx.Option{true: fx.Provide(NewA), false: fx.Supply(&A{})}[on]; ok { opts = append(opts, o) }'],
  ['a table of structs', 'for _, row := range []struct{ use bool; f any }{{true, NewA}, {false, NewA}} { if row.use { opts = append(opts, fx.Provide(row.f)) } }'],
  ['modules behind an interface', 'for _, m := range []module{first{}} { opts = append(opts, m.Options()) }', 'type module interface{ Options() fx.Option }\ntype first struct{}\nfunc (first) Options() fx.Option { return fx.Provide(NewA) }'],
  ['an optional interface', 'for _, m := range []any{first{}, C{}} { if p, ok := m.(module); ok { opts = append(opts, p.Options()) } }', 'type module interface{ Options() fx.Option }\ntype first struct{}\nfunc (first) Options() fx.Option { return fx.Provide(NewA) }'],
  ['a type switch', 'for _, v := range []any{NewA, fx.Options()} { switch o := v.(type) { case fx.Option: opts = append(opts, o); default: opts = append(opts, fx.Provide(o)) } }'],
  ['a generic wrapper', 'opts = append(opts, value(&A{}))', 'func value[T any](v T) fx.Option { return fx.Provide(func() T { return v }) }'],
  ['a generic binding', 'opts = append(opts, bind[I](NewA), fx.Provide(func(I) *A { return nil }))', 'func bind[T any](f any) fx.Option { return fx.Provide(fx.Annotate(f, fx.As(new(T)))) }'],
  ['a generic mapping', 'opts = each([]any{NewA}, func(f any) fx.Option { return fx.Provide(f) })', 'func each[T, U any](in []T, f func(T) U) (out []U) { for _, v := range in { out = append(out, f(v)) }; return }'],
  ['a formatted tag', 'opts = append(opts, fx.Provide(fx.Annotate(NewA, fx.ResultTags(tag("x"))), fx.Annotate(func(a *A) *A { return a }, fx.ParamTags(`name:"` + "x" + `"`))))', 'func tag(name string) string { return fmt.Sprintf("name:%q", name) }'],
  ['a factory of constructors', 'opts = append(opts, fx.Provide(factory(1)))', 'func factory(int) func() *A { return NewA }'],
  ['a registry filled by init', 'opts = registry', 'var registry []fx.Option\nfunc register(o fx.Option) { registry = append(registry, o) }\nfunc init() { register(fx.Provide(NewA)) }'],
  ['a registry filled by a blank variable', 'opts = registry', 'var registry []fx.Option\nfunc register(o fx.Option) bool { registry = append(registry, o); return true }\nvar _ = register(fx.Provide(NewA))'],
  ['recursion', 'opts = walk(node{next: []node{{f: NewA}}})', 'type node struct{ f any; next []node }\nfunc walk(n node) (out []fx.Option) { if n.f != nil { out = append(out, fx.Provide(n.f)) }; for _, c := range n.next { out = append(out, walk(c)...) }; return }'],
  ['slices.Concat', 'opts = slices.Concat(opts, []fx.Option{fx.Provide(NewA)})'],
  ['slices.Insert', 'opts = slices.Insert(opts, 0, fx.Provide(NewA))'],
  ['sync.OnceValue', 'get := sync.OnceValue(func() fx.Option { return fx.Provide(NewA) }); opts = append(opts, get())'],
]

const start = (code: string, wanted: string) =>
  `var opts []fx.Option\n${code}\nmust(fx.New(fx.Options(opts...), fx.Invoke(${wanted})).Err())`

// prettier-ignore
const OTHERS: readonly Scenario[] = [
  ['twice in one branch', 'duplicate-provider', start('if on { opts = append(opts, fx.Provide(NewA), fx.Provide(NewA)) }', 'Use[*A]')],
  ['once in a branch and once always', 'duplicate-provider', start('opts = append(opts, fx.Provide(NewA)); if on { opts = append(opts, fx.Provide(NewA)) }', 'Use[*A]')],
  ['opposite conditions', '', start('if on { opts = append(opts, fx.Provide(NewA)) }; if !on { opts = append(opts, fx.Provide(NewA)) }', 'Use[*A]')],
  ['a default that a branch replaces', '', start('f := any(NewA); if on { f = func() *A { return nil } }; opts = append(opts, fx.Provide(f))', 'Use[*A]')],
  ['an element that a branch replaces', '', start('opts = []fx.Option{fx.Provide(NewA)}; if on { opts[0] = fx.Supply(&A{}) }', 'Use[*A]')],
  ['a need inside a branch', MISSING, start('if on { opts = append(opts, fx.Invoke(Use[*A])) }', 'func() {}')],
  ['a branch that is never taken', MISSING, start('const debug = false; if debug { opts = append(opts, fx.Provide(NewA)) }', 'Use[*A]')],
  ['a cycle across two branches', '', start('if on { opts = append(opts, fx.Provide(NewA, NewB)) } else { opts = append(opts, fx.Provide(AFromB), fx.Supply(&B{})) }', 'Use[*A], Use[*B]')],
  ['an error under a condition', '', start('if !on { opts = append(opts, fx.Error(errors.New("x"))) }', 'func() {}')],
  ['each caller of a wrapper', MISSING, 'run(fx.Provide(NewA)); run()', 'func run(opts ...fx.Option) { must(fx.New(append(opts, fx.Invoke(Use[*A]))...).Err()) }'],
  ['a constructor made by reflection', UNVERIFIED, start('opts = append(opts, fx.Provide(reflect.ValueOf(NewA).Interface()))', 'Use[*A]')],
  ['a computed name', UNVERIFIED, start('opts = append(opts, fx.Provide(fx.Annotated{Name: os.Getenv("UNSET"), Target: NewA}))', 'Use[*A]')],
  ['a deferred change of a result', UNVERIFIED, start('opts = all()', 'Use[*A]'), 'func all() (list []fx.Option) { defer func() { list = append(list, fx.Provide(NewA)) }(); return nil }'],
  ['arguments that reflection sorts', '', start('for _, v := range []any{NewB, &A{}} { if reflect.TypeOf(v).Kind() == reflect.Func { opts = append(opts, fx.Provide(v)) } else { opts = append(opts, fx.Supply(v)) } }', 'Use[*B]')],
  ['a builder inside what a helper is given', '', start('b := create(); fill(&holder{b}); opts = b.all()', 'Use[*A]'), 'type adder interface{ add(any); all() []fx.Option }\ntype holder struct{ adder }\nfunc fill(h *holder) { h.add(NewA) }\ntype builder struct{ list []fx.Option }\nfunc create() adder { return &builder{} }\nfunc (b *builder) add(f any) { b.list = append(b.list, fx.Provide(f)) }\nfunc (b *builder) all() []fx.Option { return b.list }'],
  ['an element that a helper replaces', '', start('opts = []fx.Option{fx.Options()}; patch(opts)', 'Use[*A]'), 'func patch(list []fx.Option) { list[0] = fx.Provide(NewA) }'],
  ['an element that a helper reads', MISSING, start('opts = []fx.Option{fx.Options()}; _ = first(opts)', 'Use[*A]'), 'func first(list []fx.Option) (o fx.Option) { o = list[0]; return }'],
  ['a nil option', 'invalid-wiring', start('opts = append(opts, fx.Provide(NewA), nil)', 'Use[*A]')],
  ['an option that a branch leaves unset', 'invalid-wiring', start('var o fx.Option; if os.Getenv("TRACE") != "" { o = fx.Provide(NewA) }; opts = append(opts, o)', 'Use[*A]')],
  ['an option that a switch may leave unset', 'invalid-wiring/warning', start('var o fx.Option; switch os.Getenv("STORE") { case "": o = fx.Provide(NewA); case "b": o = fx.Supply(&A{}) }; opts = append(opts, o)', 'Use[*A]')],
  ['an unset option for settings that are turned down', '', start('var o fx.Option; switch os.Getenv("STORE") { case "": o = fx.Provide(NewA); default: panic("store") }; opts = append(opts, o)', 'Use[*A]')],
  ['an unset option that is used under the same setting', '', start('var o fx.Option; plain := os.Getenv("TRACE") == ""; if plain { o = fx.Provide(NewA) }; if plain { opts = append(opts, o) }', 'Use[*A]')],
  ['a nil option that is left out', '', start('for _, o := range []fx.Option{nil, fx.Provide(NewA)} { if o != nil { opts = append(opts, o) } }', 'Use[*A]')],
  ['a nil option under another name of the program', UNVERIFIED, start('opts = append(opts, fx.Provide(NewA), agent())', 'Use[*A]'), 'func agent() fx.Option { if os.Args[0] == "agent" { return nil }; return fx.Options() }'],
  ['a map entry that is set under many conditions', MISSING, start(`m := map[string]fx.Option{"k": fx.Options()}; ${Array.from({ length: 30 }, (_, i) => `if os.Getenv("V${i}") != "" { m["k"] = fx.Provide(NewA) }`).join('; ')}; opts = append(opts, m["k"])`, 'Use[*B]')],
  ['a condition that recurses over unknown data', MISSING, start('if deep(os.Args) { opts = append(opts, fx.Provide(NewA)) }', 'Use[*B]'), 'func deep(words []string) bool { for i, word := range words { if word == "x" || deep(words[i+1:]) || deep(words[:i]) { return true } }; return false }'],
  ['a need under settings that are turned down', '', start('a, b := os.Getenv("A") != "", os.Getenv("B") != ""; if b && !a { panic("B needs A") }; if a { opts = append(opts, fx.Provide(NewA), fx.Invoke(Use[*A])) } else if b { opts = append(opts, fx.Invoke(Use[*A])) }', 'func() {}')],
  ['a need under settings that are not turned down', MISSING, start('a, b := os.Getenv("A") != "", os.Getenv("B") != "x"; if b && a { panic("not both") }; if a { opts = append(opts, fx.Provide(NewA), fx.Invoke(Use[*A])) } else if b { opts = append(opts, fx.Invoke(Use[*A])) }', 'func() {}')],
  ['a nil option for a mode that is turned down', '', start('mode := os.Getenv("SHOP_MODE"); must(validate(mode)); opts = append(opts, pick(mode))', 'Use[*A]'), 'func validate(mode string) error { if mode == "" || mode == "a" { return nil }; return errors.New("bad mode") }\nfunc pick(mode string) fx.Option { switch mode { case "", "a": return fx.Provide(NewA) }; return nil }'],
  ['options from a channel', UNVERIFIED, start('c := make(chan fx.Option, 1); c <- fx.Provide(NewA); opts = append(opts, <-c)', 'Use[*A]')],
]

export const evaluation: Library = {
  ...FX_LIBRARY,
  name: 'the evaluator, with fx',
  scenarios: [
    ...WAYS.map(([title, code, more]): Scenario => [title, '', start(code, 'Use[*A]'), more]),
    ...WAYS.map(([title, code, more]): Scenario => [
      `${title} hides nothing`,
      MISSING,
      start(code, 'Use[*A], Use[*B]'),
      more,
    ]),
    ...OTHERS,
  ],
}
