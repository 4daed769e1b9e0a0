import type { Diagram } from '../graph/diagram.js'
import { html } from './dom.js'
import { Explorer } from './explorer.js'
import { STYLE } from './style.js'

document.head.append(html('style', {}, [STYLE]))
new Explorer(JSON.parse(document.getElementById('wiring')?.textContent ?? '') as Diagram).mount(document.body)
