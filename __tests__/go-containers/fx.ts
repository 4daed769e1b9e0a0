import type { Library, Scenario } from './library.js'
import { CONSTRUCTORS } from './services.js'

export const FX_LIBRARY = {
  requires: ['go.uber.org/fx v1.24.0'],
  prelude: `import ("context"; "errors"; "fmt"; "os"; "reflect"; "slices"; "sync"; "go.uber.org/fx"; "go.uber.org/fx/fxevent")
var _ = []any{context.TODO, errors.New, fmt.Sprint, reflect.TypeOf, slices.Clone[[]int], sync.OnceFunc, fxevent.NopLogger}
${CONSTRUCTORS}`,
}

const MISSING = 'missing-provider'
const INVALID = 'invalid-wiring'
const CYCLE = 'dependency-cycle'
const UNUSED = 'unused-provider/notice'

/** Each has the options of an application in place of the body of `main`. */
// prettier-ignore
const OPTIONS: readonly Scenario[] = [
  ['built-in types', '', 'fx.Invoke(func(fx.Lifecycle, fx.Shutdowner, fx.DotGraph) {})'],
  ['a built-in type provided again', 'duplicate-provider', 'fx.Provide(func() fx.Lifecycle { return nil }), fx.Invoke(Use[fx.Lifecycle])'],
  ['no implicit interface', MISSING, 'fx.Provide(NewA), fx.Invoke(Use[I])'],
  ['an alias is its type', '', 'fx.Provide(NewA), fx.Invoke(Use[*Same])', 'type Same = A'],
  ['a defined type is not', MISSING, 'fx.Provide(NewA), fx.Invoke(Use[*Other])', 'type Other A'],
  ['generic constructors', '', 'fx.Provide(NewA, NewB, NewBox[*A], NewBox[*B]), fx.Invoke(Use[*Box[*A]], Use[*Box[*B]])'],
  ['a generic constructor with an unmet need', MISSING, 'fx.Provide(NewBox[*A]), fx.Invoke(Use[*Box[*A]])'],
  ['a method value and a method expression', '', 'fx.Provide(maker{}.A, (*A).B), fx.Invoke(Use[*B])', 'type maker struct{}\nfunc (maker) A() *A { return nil }\nfunc (*A) B() *B { return nil }'],
  ['one module included twice', 'duplicate-provider', 'module, module, fx.Invoke(Use[*A])', 'var module = fx.Module("m", fx.Provide(NewA))'],
  ['Private reaches child modules', '', 'fx.Module("m", fx.Provide(fx.Private, NewA), fx.Module("n", fx.Invoke(Use[*A])))'],
  ['Options is no scope', '', 'fx.Options(fx.Provide(NewA, fx.Private)), fx.Invoke(Use[*A])'],
  ['a private value', MISSING, 'fx.Module("m", fx.Supply(&A{}, fx.Private)), fx.Invoke(Use[*A])'],
  ['Supply takes the dynamic type', '', 'fx.Supply(I(&A{}), "text", 1), fx.Invoke(func(*A, string, int) {})'],
  ['Supply of what a function returns as an interface', '', 'fx.Supply(made()), fx.Invoke(Use[*A])', 'func made() I { return &A{} }'],
  ['Supply of a value out of sight', 'unverified/notice', 'fx.Supply(reflect.ValueOf(&A{}).Interface()), fx.Invoke(Use[*A])'],
  ['Supply of a context as its interface', '', 'fx.Supply(fx.Annotate(context.Background(), fx.As(new(context.Context)))), fx.Invoke(Use[context.Context])'],
  ['Supply of a named value', '', 'fx.Supply(fx.Annotated{Name: "x", Target: &A{}}), fx.Invoke(fx.Annotate(Use[*A], fx.ParamTags(`name:"x"`)))'],
  ['Supply of a constructor', MISSING, 'fx.Supply(NewA), fx.Invoke(Use[*A])'],
  ['Supply of nil', INVALID, 'fx.Supply(nil)'],
  ['Supply of an error', INVALID, 'fx.Supply(errors.New("x"))'],
  ['Provide of a value', INVALID, 'fx.Provide(NewA())'],
  ['an option given to Provide', INVALID, 'fx.Provide(fx.Provide(NewA))'],
  ['several options given to Provide', INVALID, 'fx.Provide(bundle)', 'var bundle = fx.Options(fx.Provide(NewA), fx.Provide(NewB))'],
  ['an option given to Invoke', INVALID, 'fx.Invoke(fx.Module("m"))'],
  ['Populate of a parameter object', MISSING, 'fx.Populate(&struct{ fx.In; A *A }{})'],
  ['Populate of no pointer', INVALID, 'fx.Populate(A{})'],
  ['Extract skips unexported fields', '', 'fx.Provide(NewA), fx.Extract(&struct{ A *A; b *B }{})'],
  ['a logger needs its parameters', MISSING, 'fx.WithLogger(func(*A) fxevent.Logger { return fxevent.NopLogger })'],
  ['a logger can be asked for', '', 'fx.NopLogger, fx.Invoke(Use[fxevent.Logger])'],
  ['no logger is built in', MISSING, 'fx.Invoke(Use[fxevent.Logger])'],
  ['Error', INVALID, 'fx.Error(errors.New("x"))'],
  ['a setting inside a module', INVALID, 'fx.Module("m", fx.StartTimeout(1))'],
  ['settings', '', 'fx.StartTimeout(1), fx.RecoverFromPanics(), fx.ErrorHook()'],
  ['a name and a group', INVALID, 'fx.Provide(fx.Annotated{Name: "x", Group: "g", Target: NewA})'],
  ['Annotated as a result', INVALID, 'fx.Provide(func() fx.Annotated { return fx.Annotated{} })'],
  ['As loses the type', MISSING, 'fx.Provide(fx.Annotate(NewA, fx.As(new(I)))), fx.Invoke(Use[*A])'],
  ['As is positional', MISSING, 'fx.Provide(fx.Annotate(NewA, fx.As(new(I), new(J)))), fx.Invoke(Use[J])'],
  ['As with a typed nil', '', 'fx.Provide(fx.Annotate(NewA, fx.As((*I)(nil)), fx.As(new(J)))), fx.Invoke(Use[I], Use[J])'],
  ['As of what is not implemented', INVALID, 'fx.Provide(fx.Annotate(func() *C { return nil }, fx.As(new(I)))), fx.Invoke(Use[I])'],
  ['surplus tags', '', 'fx.Provide(NewA), fx.Invoke(fx.Annotate(Use[*A], fx.ParamTags(``, `name:"x"`)))'],
  ['an unknown tag key', INVALID, 'fx.Provide(NewA), fx.Invoke(fx.Annotate(Use[*A], fx.ParamTags(`nme:"x"`)))'],
  ['ParamTags twice', INVALID, 'fx.Provide(NewA), fx.Invoke(fx.Annotate(Use[*A], fx.ParamTags(``), fx.ParamTags(``)))'],
  ['a hook that takes a result', '', 'fx.Provide(fx.Annotate(NewA, fx.OnStart(func(context.Context, *A) error { return nil }))), fx.Invoke(Use[*A])'],
  ['a hook that takes an interface result', '', 'fx.Provide(fx.Annotate(NewA, fx.As(new(I)), fx.OnStop(func(I) {}))), fx.Invoke(Use[I])'],
  ['a hook that takes something else', INVALID, 'fx.Provide(fx.Annotate(NewA, fx.OnStart(func(*C) {}))), fx.Invoke(Use[*A])'],
  ['an error before the last result', INVALID, 'fx.Provide(fx.Annotate(func() (error, *A) { return nil, nil }, fx.As(new(I)))), fx.Invoke(Use[I])'],
  ['a decorator that cannot be built is dropped', '', 'fx.Supply(&C{}), fx.Decorate(fx.Annotate(func(*B) *C { return nil }, fx.As(new(I)))), fx.Invoke(Use[*C])'],
  ['a decorator fills an optional value', '', 'fx.Replace(&A{}), fx.Invoke(fx.Annotate(Use[*A], fx.ParamTags(`optional:"true"`)))'],
  ['optional does not forgive a decorator', MISSING, 'fx.Provide(NewB), fx.Decorate(func(b *B) *B { return b }), fx.Invoke(fx.Annotate(Use[*B], fx.ParamTags(`optional:"true"`)))'],
  ['a cycle with no Invoke', `${UNUSED} ${UNUSED}`, 'fx.Provide(AFromB, NewB)'],
  ['a cycle and an empty Invoke', `${CYCLE} ${UNUSED} ${UNUSED}`, 'fx.Provide(AFromB, NewB), fx.Invoke(func() {})'],
  ['a cycle and a logger', `${CYCLE} ${UNUSED} ${UNUSED}`, 'fx.Provide(AFromB, NewB), fx.NopLogger'],
  ['a private cycle that no Invoke sees', `${UNUSED} ${UNUSED}`, 'fx.Module("m", fx.Provide(AFromB, NewB, fx.Private)), fx.Invoke(func() {})'],
  ['a cycle that only a module sees', CYCLE, 'fx.Provide(NewA, NewB), fx.Module("m", fx.Provide(AFromB, fx.Private), fx.Invoke(Use[*A]))'],
]

export const fx: Library = {
  ...FX_LIBRARY,
  name: 'fx',
  scenarios: OPTIONS.map(([title, wanted, options, more]) => [title, wanted, `must(fx.New(${options}).Err())`, more]),
}
