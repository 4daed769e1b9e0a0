function lineageOf(e,t){const n=[];let r=t;while(r?.kind===`class`){const t2=e.classInfo(r);n.push(t2);r=t2.base}return{classes:n,outsideBase:r}}export{lineageOf as t};
