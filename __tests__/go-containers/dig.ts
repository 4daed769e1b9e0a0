import type { Library, Scenario } from './library.js'
import { CONSTRUCTORS } from './services.js'

const MISSING = 'missing-provider'
const INVALID = 'invalid-wiring'
const DUPLICATE = 'duplicate-provider'
const CYCLE = 'dependency-cycle'
const UNUSED = 'unused-provider/notice'

const takes = (fields: string) => `must(c.Invoke(func(struct{ dig.In; ${fields} }) {}))`
const gives = (fields: string) => `must(c.Provide(func() (out struct{ dig.Out; ${fields} }) { return }))`

const SELF = 'must(c.Provide(func() *dig.Container { return c }))'
const PARAMS = 'type Params struct{ dig.In; C *dig.Container }'
const GLOBAL = 'var global *dig.Container\nfunc get[T any]() { must(global.Invoke(func(T) {})) }'
const SETTINGS = 'a, b := os.Getenv("A") != "", os.Getenv("B") != ""'
const BY_SETTINGS = 'if a { must(c.Provide(NewA)); must(c.Invoke(Use[*B])) } else if b { must(c.Invoke(Use[*B])) }'

/** Each goes on from `c := dig.New()`. */
// prettier-ignore
const CALLS: readonly Scenario[] = [
  ['a chain', '', 'must(errors.Join(c.Provide(NewC), c.Provide(NewB), c.Provide(NewA))); must(c.Invoke(Use[*C]))'],
  ['provided too late', MISSING, 'must(c.Invoke(Use[*A])); must(c.Provide(NewA))'],
  ['the container is not built in', MISSING, 'must(c.Invoke(Use[*dig.Container]))'],
  ['a provided container', '', 'must(c.Provide(func() *dig.Container { return c })); must(c.Invoke(func(d *dig.Container) { must(d.Provide(NewA)) })); must(c.Invoke(Use[*A]))'],
  ['a Provide inside an Invoke', '', 'must(c.Invoke(func() error { return c.Provide(NewA) })); must(c.Invoke(Use[*A]))'],
  ['a Provide inside a constructor', '', 'must(c.Provide(func() *C { must(c.Provide(NewA)); return nil })); must(c.Invoke(Use[*C])); must(c.Invoke(Use[*A]))'],
  ['an unreached provider', UNUSED, 'must(c.Provide(NewB))'],
  ['an error in first place', '', 'must(c.Provide(func() (error, *A) { return nil, nil })); must(c.Invoke(Use[*A]))'],
  ['a result that implements error', INVALID, 'must(c.Provide(func() *os.PathError { return nil }))'],
  ['no result', INVALID, 'must(c.Provide(func() {}))'],
  ['no function', INVALID, 'must(c.Provide(&A{}))'],
  ['one type twice from one function', DUPLICATE, 'must(c.Provide(func() (a, b *A) { return })); must(c.Invoke(Use[*A]))'],
  ['a variadic parameter', '', 'must(c.Invoke(func(...*A) {}))'],
  ['As gives each interface', '', 'must(c.Provide(NewA, dig.As(new(I), new(J)))); must(c.Invoke(func(I, J) {}))'],
  ['As loses the type', MISSING, 'must(c.Provide(NewA, dig.As(new(I)))); must(c.Invoke(Use[*A]))'],
  ['As with a name', '', `must(c.Provide(NewA, dig.As(new(I)), dig.Name("x"))); ${takes('V I `name:"x"`')}`],
  ['As with a group', '', `must(c.Provide(NewA, dig.As(new(I)), dig.Group("g"))); ${takes('V []I `group:"g"`')}`],
  ['As of no interface', INVALID, 'must(c.Provide(NewA, dig.As(new(B)))); must(c.Invoke(Use[*A]))'],
  ['a name and a group', INVALID, 'must(c.Provide(NewA, dig.Name("x"), dig.Group("g")))'],
  ['a mistyped tag', MISSING, takes('V *A `optinal:"true"`')],
  ['another spelling of true', '', takes('V *A `optional:"1"`')],
  ['a bad boolean', `${INVALID} ${MISSING}`, takes('V *A `optional:"yes"`')],
  ['optional forgives a deeper need, with a warning', 'missing-provider/warning', `must(c.Provide(NewB)); ${takes('V *B `optional:"true"`')}`],
  ['an empty group', '', takes('V []*A `group:"g"`')],
  ['a group runs its providers', MISSING, `must(c.Provide(NewB, dig.Group("g"))); ${takes('V []*B `group:"g"`')}`],
  ['a soft group does not', '', `must(c.Provide(NewB, dig.Group("g"))); ${takes('V []*B `group:"g,soft"`')}`],
  ['a flattened group', '', `${gives('V []*A `group:"g,flatten"`')}; ${takes('V []*A `group:"g"`')}`],
  ['a group that is no slice', INVALID, takes('V *A `group:"g"`')],
  ['an optional group', INVALID, takes('V []*A `group:"g" optional:"true"`')],
  ['flatten on input', INVALID, takes('V []*A `group:"g,flatten"`')],
  ['flatten of no slice', INVALID, gives('V *A `group:"g,flatten"`')],
  ['an unexported field', INVALID, takes('v *A')],
  ['ignore-unexported', '', 'must(c.Invoke(func(struct{ dig.In `ignore-unexported:"true"`; v *A }) {}))'],
  ['In at a depth', MISSING, 'must(c.Invoke(Use[Outer]))', 'type Inner struct{ dig.In }\ntype Outer struct{ Inner; V *A }'],
  ['a generic parameter object', MISSING, 'must(c.Invoke(Use[Params[*A]]))', 'type Params[T any] struct{ dig.In; V T }'],
  ['an embedded pointer to In', INVALID, 'must(c.Invoke(Use[struct{ *dig.In }]))'],
  ['In as a result', INVALID, 'must(c.Provide(func() (in struct{ dig.In }) { return }))'],
  ['Out as a parameter', INVALID, 'must(c.Invoke(Use[struct{ dig.Out }]))'],
  ['an unreached cycle', `${CYCLE} ${UNUSED} ${UNUSED}`, 'must(c.Provide(AFromB)); must(c.Provide(NewB))'],
  ['a cycle through a group', `${CYCLE} ${UNUSED}`, 'must(c.Provide(func(struct{ dig.In; V []*A `group:"g"` }) *A { return nil }, dig.Group("g")))'],
  ['deferred verification with no Invoke', `${UNUSED} ${UNUSED}`, 'c = dig.New(dig.DeferAcyclicVerification()); must(c.Provide(AFromB)); must(c.Provide(NewB))'],
  ['a cycle that only a scope sees', `${CYCLE} ${UNUSED} ${UNUSED} ${UNUSED}`, 'must(c.Provide(NewA)); must(c.Provide(NewB)); must(c.Scope("s").Provide(AFromB))'],
  ['a parent does not see its child', MISSING, 'must(c.Scope("s").Provide(NewA)); must(c.Invoke(Use[*A]))'],
  ['an export resolves from its own scope', '', 's := c.Scope("s"); must(s.Provide(NewA)); must(s.Provide(NewB, dig.Export(true))); must(c.Invoke(Use[*B]))'],
  ['an export meets the root', DUPLICATE, 'must(c.Provide(NewA)); must(c.Scope("s").Provide(NewA, dig.Export(true))); must(c.Invoke(Use[*A]))'],
  ['a scope chosen at run time', '', 's := c.Scope("s"); if on { s = c.Scope("t") }; inner := s.Scope("u"); must(s.Provide(NewA)); must(inner.Invoke(Use[*A]))'],
  ['a decorator is no cycle', '', 'must(c.Provide(NewA)); must(c.Decorate(func(a *A) *A { return a })); must(c.Invoke(Use[*A]))'],
  ['a decorator is no provider', MISSING, 'must(c.Decorate(NewA)); must(c.Invoke(Use[*A]))'],
  ['an unreached decorator', 'unused-provider/notice', 'must(c.Decorate(AFromB))'],
  ['two decorators', `${INVALID} unused-provider/notice unused-provider/notice`, 'must(c.Decorate(NewA)); must(c.Decorate(NewA))'],
  ['an error that a helper turns into a panic', MISSING, 'if err := c.Invoke(Use[*A]); err != nil { stop(err) }; _ = c.String()', 'func stop(err error) { panic(err) }'],
  ['errors that are collected', MISSING, 'var errs []error; if err := c.Invoke(Use[*A]); err != nil { errs = append(errs, err) }; if len(errs) > 0 { panic(errs) }'],
  ['an error that a helper survives', '', 'try(c); _ = c.String()', 'func try(c *dig.Container) { if err := c.Invoke(Use[*A]); err != nil { _ = err.Error() } }'],
  ['a closure that is never picked', '', 'map[bool]func(){true: func() {}, false: func() { must(c.Invoke(Use[*A])) }}[true]()'],
  ['a branch that exits when its work is done', MISSING, 'if os.Getenv("SERVE") == "" { must(c.Invoke(Use[*A])); os.Exit(0) }'],
  ['a second look-up once the first has worked', '', 'if err := c.Invoke(Use[*A]); err == nil { must(c.Invoke(Use[*A])) }; _ = c.String()'],
  ['a table with options', '', `for _, row := range []struct{ f any; opts []dig.ProvideOption }{{f: NewA}, {NewB, []dig.ProvideOption{dig.Name("x")}}} { must(c.Provide(row.f, row.opts...)) }; ${takes('V *B `name:"x"`')}`],
  ['a list of steps', MISSING, 'for _, step := range []func(*dig.Container) error{func(c *dig.Container) error { return c.Provide(NewB) }} { must(step(c)) }; must(c.Invoke(Use[*B]))'],
  ['a method value', MISSING, 'provide := c.Provide; must(provide(NewB)); must(c.Invoke(Use[*B]))'],
  ['an embedded container', MISSING, 'w := wrapper{c}; must(w.Provide(NewB)); must(w.Invoke(Use[*B]))', 'type wrapper struct{ *dig.Container }'],
  ['a container behind an interface', MISSING, 'var r registrar = c; must(r.Provide(NewB)); must(c.Invoke(Use[*B]))', 'type registrar interface{ Provide(any, ...dig.ProvideOption) error }'],
  ['a wrapper that keeps the first error', MISSING, 'w := &sticky{c: c}; w.add(NewB); w.add(NewC); must(w.err); must(c.Invoke(Use[*C]))', 'type sticky struct{ c *dig.Container; err error }\nfunc (s *sticky) add(f any) { if s.err != nil { return }; s.err = s.c.Provide(f) }'],
  ['a duplicate after returned errors', DUPLICATE, 'must(fill(c)); must(c.Invoke(Use[*A]))', 'func fill(c *dig.Container) error { for _, f := range []any{NewA, NewA} { if err := c.Provide(f); err != nil { return fmt.Errorf("x: %w", err) } }; return nil }'],
  ['a generic getter', MISSING, 'get[*A](c)', 'func get[T any](c *dig.Container) (out T) { must(c.Invoke(func(v T) { out = v })); return }'],
  ['a global container', MISSING, 'global = c; fill(); must(global.Invoke(Use[*B]))', 'var global *dig.Container\nfunc fill() { must(global.Provide(NewB)) }'],
  ['a container made once', MISSING, 'c = shared(); must(shared().Provide(NewB)); must(c.Invoke(Use[*B]))', 'var once sync.Once\nvar global *dig.Container\nfunc shared() *dig.Container { once.Do(func() { global = dig.New() }); return global }'],
  ['a container made on first use', MISSING, 'c = shared(); must(shared().Provide(NewB)); must(c.Invoke(Use[*B]))', 'var global *dig.Container\nfunc shared() *dig.Container { if global == nil { global = dig.New() }; return global }'],
  ['a Once in each of two structs', '', 'for _, w := range []*lazy{{f: NewA}, {f: NewB}} { w.add(c); w.add(c) }; must(c.Invoke(Use[*B]))', 'type lazy struct{ once sync.Once; f any }\nfunc (l *lazy) add(c *dig.Container) { l.once.Do(func() { must(c.Provide(l.f)) }) }'],
  ['a flag against registering twice', '', 'add(c); add(c); must(c.Invoke(Use[*A]))', 'var done bool\nfunc add(c *dig.Container) { if done { return }; done = true; must(c.Provide(NewA)) }'],
  ['a set against registering twice', '', 'seen := map[string]struct{}{}; for _, n := range []string{"a", "a"} { if _, ok := seen[n]; ok { continue }; seen[n] = struct{}{}; must(c.Provide(NewA)) }; must(c.Invoke(Use[*A]))'],
  ['a default unless one was registered', '', 'has := false; if on { must(c.Provide(NewA)); has = true }; if !has { must(c.Provide(NewA)) }; must(c.Invoke(Use[*A]))'],
  ['a deferred Provide', '', 'func() { defer c.Provide(NewA) }(); must(c.Invoke(Use[*A]))'],
  ['a deferred Invoke', '', 'defer func() { must(c.Invoke(Use[*A])) }(); must(c.Provide(NewA))'],
  ['a Provide in a goroutine', '', 'var wg sync.WaitGroup; wg.Add(1); go func() { defer wg.Done(); must(c.Provide(NewA)) }(); wg.Wait(); must(c.Invoke(Use[*A]))'],
  ['a retry', '', 'for i := 0; i < 3; i++ { if err := c.Provide(NewA); err == nil { break } }; must(c.Invoke(Use[*A]))'],
  ['the first that works', '', 'must(func() error { if err := c.Provide(NewA); err == nil { return nil }; return c.Provide(NewA) }()); must(c.Invoke(Use[*A]))'],
  ['an iterator', 'unverified/notice', 'for f := range slices.Values([]any{NewA}) { must(c.Provide(f)) }; must(c.Invoke(Use[*A]))'],
  ['an iterator function', 'unverified/notice', 'for f := range func(yield func(any) bool) { yield(NewA) } { must(c.Provide(f)) }; must(c.Invoke(Use[*A]))'],
  ['a container in a context', 'unverified/notice', 'add(context.WithValue(context.TODO(), 1, c)); must(c.Invoke(Use[*A]))', 'func add(ctx context.Context) { must(ctx.Value(1).(*dig.Container).Provide(NewA)) }'],
  ['a named function type', MISSING, 'must(step(func(c *dig.Container) error { return c.Provide(NewB) }).apply(c)); must(c.Invoke(Use[*B]))', 'type step func(*dig.Container) error\nfunc (s step) apply(c *dig.Container) error { return s(c) }'],
  ['a named slice type', MISSING, 'all{NewB}.apply(c); must(c.Invoke(Use[*B]))', 'type all []any\nfunc (a all) apply(c *dig.Container) { for _, f := range a { must(c.Provide(f)) } }'],
  ['a fallback after a failed Invoke', '', 'if err := c.Invoke(Use[*A]); err != nil { must(c.Provide(NewA)) }; must(c.Invoke(Use[*A]))'],
  ['a container in a parameter object', '', `${SELF}; must(c.Invoke(mount))`, `${PARAMS}\nfunc mount(p Params) { s := p.C.Scope("s"); must(s.Provide(NewA)); must(s.Invoke(Use[*A])) }`],
  ['a look-up through a parameter object', MISSING, `${SELF}; must(c.Provide(build)); must(c.Invoke(Use[*C]))`, `${PARAMS}\nfunc build(p struct{ Params }) *C { s := p.C.Scope("s"); must(s.Provide(NewB)); must(s.Invoke(Use[*B])); return nil }`],
  ['a constructor that uses the global container', MISSING, 'global = c; must(c.Provide(NewA)); must(c.Provide(build)); get[*A](); get[*C]()', `${GLOBAL}\nfunc build() *C { get[*B](); return nil }`],
  ['an unreached constructor that uses the global container', UNUSED, 'global = c; must(c.Provide(NewA)); must(c.Provide(build)); get[*A]()', `${GLOBAL}\nfunc build() *C { get[*B](); return nil }`],
  ['a global container with a look-up in a much-used method', MISSING, 'global = c; must(c.Provide(NewA)); get[*B](); _ = text{}.String(); user0()', `${GLOBAL}\ntype text struct{}\nfunc (text) String() string { get[*A](); return "" }\n${Array.from({ length: 510 }, (_, i) => `func user${i}() { _ = text{}.String() }`).join('\n')}`],
  ['a container that a generic helper provides', MISSING, 'must(c.Provide(give(c))); must(c.Invoke(func(*dig.Container, *A) {}))', 'func give[T any](value T) func() T { return func() T { return value } }'],
  ['a look-up in a method that nothing can call', '', 'h := &holder{c}; must(h.c.Provide(NewA)); must(h.c.Invoke(Use[*A]))', 'type holder struct{ c *dig.Container }\nfunc (h *holder) Health() error { return h.c.Invoke(Use[*A]) }'],
  ['a context provides nothing', `${MISSING} unverified/notice`, '_ = context.WithValue(context.TODO(), 1, c); must(c.Invoke(Use[*os.File]))'],
  ['settings that are turned down after a Provide', '', `must(c.Provide(NewB)); ${SETTINGS}; if b && !a { panic("B needs A") }; ${BY_SETTINGS}`],
  ['settings that are turned down after an Invoke', '', `must(c.Provide(NewB)); must(c.Invoke(func() {})); ${SETTINGS}; if b && !a { os.Exit(2) }; ${BY_SETTINGS}`],
  ['an exit that comes after the fault', MISSING, `must(c.Provide(NewB)); a, b := os.Getenv("A") != "", os.Getenv("B") == ""; ${BY_SETTINGS}; if b && !a { os.Exit(0) }`],
  ['a container handed to reflection', 'unverified/notice', 'reflect.ValueOf(c).MethodByName("Provide").Call([]reflect.Value{reflect.ValueOf(NewA)}); must(c.Invoke(Use[*A]))'],
]

export const dig: Library = {
  name: 'dig',
  requires: ['go.uber.org/dig v1.19.0'],
  prelude: `import ("context"; "errors"; "fmt"; "os"; "reflect"; "slices"; "sync"; "go.uber.org/dig")
var _ = []any{context.TODO, slices.Clone[[]int], sync.OnceFunc, errors.New, fmt.Sprint, reflect.TypeOf}
${CONSTRUCTORS}`,
  scenarios: CALLS.map(([title, wanted, calls, more]) => [title, wanted, `c := dig.New(); ${calls}`, more]),
}
