import type { Library } from './library.js'

const pod = (name: string, fields: string): string =>
  `type ${name} struct{ depinj.DummyPod; ${fields.replaceAll("'", '`')} }`
const filter = (name: string, type: string, tag: string): string =>
  `${pod(name, `Port ${type} 'filter:"${tag}"'`)}
func (*${name}) Good(context.Context) error { return nil }
func (*${name}) Bad() error { return nil }`

export const depinj: Library = {
  name: 'roy2220/depinj',
  requires: ['github.com/roy2220/depinj v0.1.3'],
  prelude: `import ("context"; "github.com/roy2220/depinj")
${pod('Gives', `Port int 'export:"port"'`)}
${pod('GivesAgain', `Port string 'export:"port"'`)}
${pod('GivesByType', `Port int 'export:""'`)}
${pod('Takes', `Port int 'import:"port"'`)}
${pod('TakesByType', `Port int 'import:""'`)}
${pod('TakesText', `Port string 'import:"port"'`)}
${pod('TakesOwn', `Out int 'export:"own"'; In int 'import:"own"'`)}
${pod('BothTags', `Port int 'export:"port" import:"port"'`)}
${pod('Empty', 'Port int')}
${pod('Hidden', `port int 'export:"port"'`)}
${pod('Linked', `Port int 'import:"@port"'`)}
${pod('Translated', `Port int 'import:"@port"'`)}
func (*Translated) ResolveRefLink(string) (string, bool) { return "port", true }
type Part struct{ Port int \`export:"port"\`; hidden int \`export:"x"\`; Lost int \`import:"lost"\` }
${pod('Embeds', 'Part')}
${pod('EmbedsPointer', '*Part')}
${pod('FiltersOwn', `Out int 'export:"own"'; In *int 'filter:"own,SetUp,1"'`)}
${filter('Filters', '*int', 'port,Good,-1')}
${filter('FiltersByType', '*int', ',Good,0')}
${filter('FiltersValue', 'int', 'port,Good,1')}
${filter('FiltersText', '*string', 'port,Good,1')}
${filter('NoMethod', '*int', 'port,Absent,1')}
${filter('BadMethod', '*int', 'port,Bad,1')}
${filter('NoPriority', '*int', 'port,Good')}
${filter('BadPriority', '*int', 'port,Good,high')}
func run(pods ...depinj.Pod) {
	var pool depinj.PodPool
	for _, pod := range pods { must(pool.AddPod(pod)) }
	must(pool.SetUp(context.Background()))
}`,
  scenarios: [
    [
      'the order of adding is free',
      '',
      'run(&Takes{}, &TakesByType{}, &Filters{}, &FiltersByType{}, &Gives{}, &GivesByType{})',
    ],
    ['no export', 'missing-provider', 'run(&Takes{})'],
    ['no export to filter', 'missing-provider', 'run(&Filters{})'],
    ['an export by type has no id', 'missing-provider', 'run(&Takes{}, &GivesByType{})'],
    ['one id twice', 'duplicate-provider', 'run(&Gives{}, &GivesAgain{})'],
    ['one type twice', 'duplicate-provider', 'run(&GivesByType{}, &GivesByType{})'],
    ['an import of another type', 'invalid-wiring', 'run(&Gives{}, &TakesText{})'],
    ['a filter of another type', 'invalid-wiring', 'run(&Gives{}, &FiltersText{})'],
    ['importing its own export', 'dependency-cycle', 'run(&TakesOwn{})'],
    ['filtering its own export', '', 'run(&FiltersOwn{})'],
    ['import comes before export', '', 'run(&Gives{}, &BothTags{})'],
    ['a value', 'invalid-wiring', 'run(Gives{})'],
    ['no tags', 'invalid-wiring', 'run(&Empty{})'],
    ['an unexported field', 'invalid-wiring', 'run(&Hidden{}, &Takes{})'],
    ['a link that DummyPod resolves', 'invalid-wiring', 'run(&Gives{}, &Linked{})'],
    ['a link that the pod resolves', 'unverified/notice', 'run(&Gives{}, &Translated{})'],
    ['an embedded struct is read up to its first fault', '', 'run(&Embeds{}, &Takes{})'],
    ['an embedded pointer is not read', 'invalid-wiring', 'run(&EmbedsPointer{})'],
    ['a filter that is no pointer', 'invalid-wiring', 'run(&Gives{}, &FiltersValue{})'],
    ['an absent method', 'invalid-wiring', 'run(&Gives{}, &NoMethod{})'],
    ['a wrong signature', 'invalid-wiring', 'run(&Gives{}, &BadMethod{})'],
    ['no priority', 'invalid-wiring', 'run(&Gives{}, &NoPriority{})'],
    ['a priority that is no number', 'invalid-wiring', 'run(&Gives{}, &BadPriority{})'],
    [
      'added after SetUp',
      'missing-provider',
      'run(); p := new(depinj.PodPool); p.MustAddPod(&Takes{}); p.MustSetUp(context.TODO()); p.MustAddPod(&Gives{})',
    ],
  ],
}
