// A fill-reducing order by approximate minimum degree (Amestoy, Davis and Duff).
//
// Eliminating a variable joins its neighbours in a clique. The clique is kept as an *element*, a list of
// variables, and absorbs the elements that the variable was in, so the graph never outgrows its storage.
// Variables with the same neighbours are merged, and then weigh as much as all of them.

import { Indices } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { pulse } from '../pulse';
import { SparseMatrix } from './matrix';

/** A variable with more than this many times √n neighbours would be met at every step. It goes last. */
const CROWDED: f64 = 10;

const NONE: i32 = -1;

/** What a visit to one entry of a list costs, in flops at the pace of the micro-kernel. */
export const VISIT: f64 = 150;

/** To find a list and to file its variable anew costs as much as this many visits. */
const MEMBER: i32 = 8;

/** A graph of more variables than the first number outgrows the cache, and a visit costs up to the second times as much. */
const CACHED: f64 = 1e5;
const MISS: f64 = 3;

/**
 * Writes the order of elimination. Gives up, with false, once the factor must have more than `most` entries, or
 * the search itself has taken `mostWork`. The first `leading` variables go first whatever their degree, unless they are crowded.
 */
export function minimumDegree(order: Indices, upper: SparseMatrix, leading: i32, most: f64, mostWork: f64): bool {
  const scratch = mark();
  const fits = Graph.of(upper, order).eliminateAll(leading, most, mostWork);
  rewind(scratch);
  return fits;
}

export function isCrowded(degree: i32, n: i32): bool {
  return <f64>degree > CROWDED * sqrt(<f64>n);
}

@unmanaged
class Graph {
  private n: i32;
  /** The lists of all nodes. That of a variable has its elements first, then its neighbours outside them. */
  private pool!: Indices;
  private room: i32;
  private used: i32;
  private starts!: Indices;
  private lengths!: Indices;
  private elementCounts!: Indices;
  /** Of a variable, or 0 once it is merged or eliminated. */
  private weights!: Indices;
  /** Of an element: the weight of its variables, or 0 once it is absorbed; and that outside the newest element. */
  private sizes!: Indices;
  private outside!: Indices;
  private degrees!: Indices;
  /** Doubly linked lists of the variables of each degree. */
  private heads!: Indices;
  private next!: Indices;
  private previous!: Indices;
  private least: i32;
  /** Rings of merged variables. */
  private twins!: Indices;
  private marks!: Indices;
  private stamp: i32;
  private hashHeads!: Indices;
  private order!: Indices;
  private placed: i32;
  private remaining: i32;

  static of(upper: SparseMatrix, order: Indices): Graph {
    const n = upper.columns;
    const graph = allocateRecord<Graph>();
    graph.n = graph.remaining = n;
    graph.order = order;
    graph.starts = Indices.allocate(n);
    graph.lengths = Indices.filled(n, 0);
    graph.elementCounts = Indices.filled(n, 0);
    graph.weights = Indices.filled(n, 1);
    graph.sizes = Indices.filled(n, 0);
    graph.outside = Indices.allocate(n);
    graph.degrees = Indices.filled(n, 0);
    graph.heads = Indices.filled(n + 1, NONE);
    graph.next = Indices.allocate(n);
    graph.previous = Indices.allocate(n);
    graph.twins = Indices.range(n);
    graph.marks = Indices.filled(n, 0);
    graph.hashHeads = Indices.filled(n, NONE);
    graph.link(upper);
    return graph;
  }

  private link(upper: SparseMatrix): void {
    const n = this.n;
    const starts = this.starts;
    const lengths = this.lengths;
    for (let at = 0; at < upper.entries; at++) this.degrees[upper.indices[at]]++;
    for (let j = 0; j < n; j++) {
      const degree = this.degrees[j] + upper.lengthOf(j);
      starts[j] = this.used;
      this.used += degree;
      if (!isCrowded(degree, n)) continue;
      this.weights[j] = 0;
      this.order[--this.remaining] = j;
    }
    this.room = this.used + this.used / 4 + 2 * n;
    const pool = (this.pool = Indices.allocate(this.room));
    for (let j = 0; j < n; j++) {
      for (let at = upper.starts[j]; this.weights[j] > 0 && at < upper.starts[j + 1]; at++) {
        const i = upper.indices[at];
        if (i == j || this.weights[i] == 0) continue;
        pool[starts[i] + lengths[i]++] = j;
        pool[starts[j] + lengths[j]++] = i;
      }
    }
    for (let j = n - 1; j >= 0; j--) if (this.weights[j] > 0) this.file(j, lengths[j]);
  }

  eliminateAll(leading: i32, most: f64, mostWork: f64): bool {
    let entries: f64 = 0;
    let work: f64 = 0;
    const visit = VISIT * min(max(<f64>this.n / CACHED, 1), MISS);
    for (let next = 0; this.remaining > 0;) {
      while (next < leading && this.weights[next] == 0) next++;
      while (this.heads[this.least] == NONE) this.least++;
      const pivot = next < leading ? next : this.heads[this.least];
      const before = this.placed;
      this.unfile(pivot);
      this.place(pivot);
      this.formElement(pivot);
      const visits = this.measureOverlaps(pivot);
      this.updateVariables(pivot);
      this.mergeTwins(pivot);
      this.refile(pivot);
      const size = <f64>this.sizes[pivot];
      entries += size * <f64>(this.placed - before);
      work += visit * visits;
      pulse(VISIT * visits);
      if (entries + (size * size) / 2 > most || work > mostWork) return false;
    }
    return true;
  }

  private listOf(node: i32): Indices {
    return this.pool.from(this.starts[node]);
  }

  /** Gives a variable and its twins the next places in the order. */
  private place(variable: i32): void {
    let twin = variable;
    do this.order[this.placed++] = twin = this.twins[twin];
    while (twin != variable);
    this.remaining -= this.weights[variable];
    this.weights[variable] = 0;
  }

  /** Makes the pivot the element of all its neighbours, and marks them. */
  private formElement(pivot: i32): void {
    if (this.used + this.remaining > this.room) this.compact();
    const list = this.listOf(pivot);
    const elements = this.elementCounts[pivot];
    const start = this.used;
    this.stamp++;
    for (let k = 0; k < elements; k++) {
      if (this.sizes[list[k]] > 0) this.collect(this.listOf(list[k]), this.lengths[list[k]]);
      this.sizes[list[k]] = 0;
    }
    this.collect(list.from(elements), this.lengths[pivot] - elements);
    this.starts[pivot] = start;
    this.lengths[pivot] = this.used - start;
  }

  private collect(variables: Indices, count: i32): void {
    for (let k = 0; k < count; k++) {
      const variable = variables[k];
      if (this.weights[variable] == 0 || this.marks[variable] == this.stamp) continue;
      this.marks[variable] = this.stamp;
      this.pool[this.used++] = variable;
      this.unfile(variable);
    }
  }

  /** Finds how much of each element that meets the new one lies outside it. Returns the visits that its members take. */
  private measureOverlaps(pivot: i32): f64 {
    let visits: f64 = 1;
    const members = this.listOf(pivot);
    const outside = this.outside;
    for (let m = 0; m < this.lengths[pivot]; m++) {
      const list = this.listOf(members[m]);
      const weight = this.weights[members[m]];
      visits += this.lengths[members[m]] + MEMBER;
      for (let k = 0, count = this.elementCounts[members[m]]; k < count; k++) {
        const element = list[k];
        outside[element] = (this.marks[element] == this.stamp ? outside[element] : this.sizes[element]) - weight;
        this.marks[element] = this.stamp;
      }
    }
    return visits;
  }

  /** Prunes the list of each member, bounds its degree outside the new element and files it by a hash of its list. */
  private updateVariables(pivot: i32): void {
    const members = this.listOf(pivot);
    const weights = this.weights;
    for (let m = 0; m < this.lengths[pivot]; m++) {
      const variable = members[m];
      const list = this.listOf(variable);
      let length = 0;
      let degree = 0;
      let hash: u32 = 0;
      for (let k = 0; k < this.elementCounts[variable]; k++) {
        const element = list[k];
        if (this.outside[element] <= 0) {
          this.sizes[element] = 0;
          continue;
        }
        degree = min(degree + this.outside[element], this.n);
        hash += list[length++] = element;
      }
      const elements = length;
      for (let k = this.elementCounts[variable], end = this.lengths[variable]; k < end; k++) {
        const neighbour = list[k];
        if (weights[neighbour] == 0 || this.marks[neighbour] == this.stamp) continue;
        degree += weights[neighbour];
        hash += list[length++] = neighbour;
      }
      if (length == 0) {
        this.place(variable); // all its neighbours are in the element, so it causes no more fill
        continue;
      }
      list[length] = list[elements]; // the pivot, or an element of it, has left room for one
      list[elements] = pivot;
      this.elementCounts[variable] = elements + 1;
      this.lengths[variable] = length + 1;
      this.degrees[variable] = min(this.degrees[variable], degree);
      const bucket = (this.previous[variable] = hash % <u32>this.n); // its links are idle until it is filed again
      this.next[variable] = this.hashHeads[bucket];
      this.hashHeads[bucket] = variable;
    }
  }

  private mergeTwins(pivot: i32): void {
    const members = this.listOf(pivot);
    const next = this.next;
    for (let m = 0; m < this.lengths[pivot]; m++) {
      if (this.weights[members[m]] == 0) continue;
      const bucket = this.previous[members[m]];
      for (let first = this.hashHeads[bucket]; first != NONE && next[first] != NONE; first = next[first]) {
        if (this.weights[first] == 0) continue;
        this.stamp++;
        for (let k = 0; k < this.lengths[first]; k++) this.marks[this.listOf(first)[k]] = this.stamp;
        for (let other = next[first]; other != NONE; other = next[other]) {
          if (this.weights[other] == 0 || this.lengths[other] != this.lengths[first] || !this.isMarked(other)) continue;
          this.weights[first] += this.weights[other];
          this.weights[other] = 0;
          const twin = this.twins[first];
          this.twins[first] = this.twins[other];
          this.twins[other] = twin;
        }
      }
      this.hashHeads[bucket] = NONE;
    }
  }

  private isMarked(variable: i32): bool {
    const list = this.listOf(variable);
    for (let k = 0; k < this.lengths[variable]; k++) if (this.marks[list[k]] != this.stamp) return false;
    return true;
  }

  private refile(pivot: i32): void {
    const members = this.listOf(pivot);
    let length = 0;
    let size = 0;
    for (let m = 0; m < this.lengths[pivot]; m++) {
      size += this.weights[members[m]];
      if (this.weights[members[m]] > 0) members[length++] = members[m];
    }
    this.lengths[pivot] = length;
    this.sizes[pivot] = size;
    for (let m = 0; m < length; m++) {
      this.file(members[m], min(this.degrees[members[m]] + size, this.remaining) - this.weights[members[m]]);
    }
  }

  private file(variable: i32, degree: i32): void {
    const head = this.heads[degree];
    this.degrees[variable] = degree;
    this.next[variable] = head;
    this.previous[variable] = NONE;
    if (head != NONE) this.previous[head] = variable;
    this.heads[degree] = variable;
    this.least = min(this.least, degree);
  }

  private unfile(variable: i32): void {
    const next = this.next[variable];
    const previous = this.previous[variable];
    if (next != NONE) this.previous[next] = previous;
    if (previous != NONE) this.next[previous] = next;
    else this.heads[this.degrees[variable]] = next;
  }

  /** Closes the gaps that dead and shortened lists have left. The pivot's list, last placed, is still needed. */
  private compact(): void {
    const scratch = mark();
    const packed = Indices.allocate(this.used);
    const pivot = this.order[this.placed - 1];
    this.used = 0;
    for (let node = 0; node < this.n; node++) {
      if (this.weights[node] == 0 && this.sizes[node] == 0 && node != pivot) continue;
      packed.from(this.used).copy(this.listOf(node), this.lengths[node]);
      this.starts[node] = this.used;
      this.used += this.lengths[node];
    }
    this.pool.copy(packed, this.used);
    rewind(scratch);
  }
}
