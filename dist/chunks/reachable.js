function reachableFrom(e,t){const n=new Set(e);for(const e2 of n)for(const r of t(e2))n.add(r);return n}export{reachableFrom as t};
