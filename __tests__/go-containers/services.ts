/** The types that the fx, dig and do scenarios share. `on` is true when they run, which the source does not show. */
export const SERVICES = `
var on = len(os.Args) > 1
type A struct{}
type B struct{}
type C struct{}
type Box[T any] struct{}
type I interface{ Work() }
type J interface{ Work() }
func (*A) Work() {}
func (*B) Work() {}`

export const CONSTRUCTORS = `${SERVICES}
func NewA() *A { return &A{} }
func NewB(*A) *B { return &B{} }
func NewC(*B) (*C, error) { return &C{}, nil }
func NewBox[T any](T) *Box[T] { return nil }
func AFromB(*B) *A { return nil }
func Use[T any](T) {}`
