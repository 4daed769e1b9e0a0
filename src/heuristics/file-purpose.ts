type FilePurpose = 'application' | 'test' | 'example'

const TEST = /(^|\/)(__tests__|__mocks__|tests?|e2e|testdata)\/|[.-](spec|test|e2e)\.[cm]?[jt]sx?$|_test\.go$/
const SCRIPT_TEST_HELPER = /(^|\/)_*test[-_]?(utils?|helpers?|support)_*\/.*\.[cm]?[jt]sx?$/i
/** Go cannot import a `_test.go` file, so helpers that tests share live in ordinary packages with these names. */
const GO_TEST_HELPER = /(^|\/)_?(test(ing|utils?|helpers?)?|mocks?)\/.*\.go$/
const GO_TEST_LIBRARY =
  /^testing$|\/(testify|ginkgo|gomega|gomock|godog|quicktest|goconvey|go-sqlmock|testcontainers-go|envtest)(\/|$)|^gotest\.tools|^gopkg\.in\/check\./
const STORY = /\.(stories|cy)\.\w+$|(^|\/)\.storybook\//
const ONE_OFF_SCRIPT =
  /(^|\/)(migrations?|seed(er)?s)\/(?![^/]*\.(service|controller|resolver)\.)[^/]+$|\.(migration|seed(er)?)\.\w+$/
const EXAMPLE = /(^|\/)(examples?|samples?|demos?|playground)\//

/** What a file of either language is for, judged by its path. */
export function purposeOf(path: string): FilePurpose {
  if (TEST.test(path) || SCRIPT_TEST_HELPER.test(path) || GO_TEST_HELPER.test(path)) return 'test'
  return EXAMPLE.test(path) ? 'example' : 'application'
}

/** Whether the file shows a component alone, in Storybook or Cypress, with wiring of its own. */
export function isStory(path: string): boolean {
  return STORY.test(path)
}

/** Whether the file is a migration or a seed, which a tool runs once with a signature of its choice. */
export function isOneOffScript(path: string): boolean {
  return ONE_OFF_SCRIPT.test(path)
}

/** A Go package that imports one of these outside its `_test.go` files is test code, wherever it is. */
export function isGoTestLibrary(importPath: string): boolean {
  return GO_TEST_LIBRARY.test(importPath)
}
