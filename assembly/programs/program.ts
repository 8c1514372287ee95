import { Factors } from '../face/factors';
import { Analysis } from '../kkt/analysis';
import { Units } from '../kkt/units';
import { Flags, Indices } from '../linalg/views';
import { assembleProgram } from '../matrix/assemble';
import { Generators } from '../matrix/generators';
import { allocateRecord, keep, mark, rewind } from '../memory';
import { SparseMatrix } from '../sparse/matrix';
import { Metric } from './metric';

/**
 * The matrices of min ½xᵀPx + qᵀx under linear constraints, and all that is derived from them alone. A projection onto a
 * polyhedron has P = I and q = −point. Each part is made on first use, and outlives the solve.
 */
@unmanaged
export class Program {
  /** The rows of the constraints, as scaled columns. */
  normals!: Generators;
  metric!: Metric;
  /** The dual, with the limits that have a generator in it: all lower ones, then all upper ones. */
  dual: Factors | null;
  included!: Flags;
  /** For each generator, i for the lower limit of constraint i or ~i for the upper one. */
  sources!: Indices;
  analysis: Analysis | null;
  private wholeUnits: Units | null;
  private setUnits: Units | null;

  static of(normals: Generators, metric: Metric): Program {
    const program = allocateRecord<Program>();
    program.normals = normals;
    program.metric = metric;
    keep();
    return program;
  }

  /** The entries of P and of the matrix that are not zero. */
  countEntries(): f64 {
    return this.normals.countEntries() + (this.metric.p ? this.metric.p!.countEntries() : <f64>this.normals.rows);
  }

  /** The units of the whole program, or without the objective those of its set alone. */
  units(withObjective: bool): Units {
    let units = withObjective ? this.wholeUnits : this.setUnits;
    if (units) return units;
    units = Units.allocate(this.normals.rows + this.normals.columns);
    const scratch = mark();
    units.find(this.assemble(withObjective), this.normals.rows);
    rewind(scratch);
    keep();
    return withObjective ? (this.wholeUnits = units) : (this.setUnits = units);
  }

  /** Orders the system, unless that takes over `mostWork` flops. Null if it does, or if there is no room. */
  analyse(mostWork: f64): Analysis | null {
    if (this.analysis) return this.analysis;
    const scratch = mark();
    this.analysis = this.newAnalysis(true, mostWork);
    if (this.analysis) keep();
    rewind(scratch);
    return this.analysis;
  }

  /** The same in scratch, with the objective or without. */
  newAnalysis(withObjective: bool, mostWork: f64): Analysis | null {
    const n = this.normals.rows;
    if (!Analysis.mayFit(n + this.normals.columns, this.countEntries())) return null;
    const units = this.units(withObjective);
    const k = this.assemble(withObjective);
    units.apply(k);
    return Analysis.of(k, 0, n, mostWork);
  }

  private assemble(withObjective: bool): SparseMatrix {
    return assembleProgram(withObjective ? this.metric.p : null, <f64>withObjective, this.normals);
  }
}
