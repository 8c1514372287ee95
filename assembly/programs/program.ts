import { Factors } from '../face/factors';
import { Analysis } from '../kkt/analysis';
import { Equilibration } from '../kkt/equilibration';
import { Flags, Indices } from '../linalg/views';
import { assembleProgram } from '../matrix/assemble';
import { Generators } from '../matrix/generators';
import { allocateRecord, keep, mark, rewind } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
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
  /** As in `Constraints`. */
  specks: Flags | null;
  /** For a fit, the problem that holds A and b. */
  fitted: ConeProblem | null;
  /** The user's objective is this one times 2 to this power. */
  objectiveExponent: i32;
  metric!: Metric;
  /** The dual, with the limits that have a generator in it: all lower ones, then all upper ones. */
  dual: Factors | null;
  included!: Flags;
  /** For each generator, i for the lower limit of constraint i or ~i for the upper one. */
  sources!: Indices;
  analysis: Analysis | null;
  private usual: Equilibration | null;

  static of(normals: Generators, metric: Metric, specks: Flags | null): Program {
    const program = allocateRecord<Program>();
    program.normals = normals;
    program.metric = metric;
    program.specks = specks;
    keep();
    return program;
  }

  /** The entries of P and of the matrix that are not zero. */
  countEntries(): f64 {
    return this.normals.countEntries() + (this.metric.p ? this.metric.p!.countEntries() : <f64>this.normals.rows);
  }

  /** The usual equilibration of the whole program, by a few passes. */
  equilibrate(): Equilibration {
    if (this.usual) return this.usual!;
    this.usual = this.newEquilibration(true, false);
    keep();
    return this.usual!;
  }

  /** Another, in scratch: with the objective or without, and by passes or thoroughly. */
  newEquilibration(withObjective: bool, isThorough: bool): Equilibration {
    const equilibration = Equilibration.allocate(this.normals.rows + this.normals.columns);
    const scratch = mark();
    equilibration.find(this.assemble(withObjective), this.normals.rows, isThorough);
    rewind(scratch);
    return equilibration;
  }

  get mayFit(): bool {
    return Analysis.mayFit(this.normals.rows + this.normals.columns, this.countEntries());
  }

  /** Orders the system, unless that takes over `mostWork` flops. Null if it does, or if there is no room. */
  analyse(mostWork: f64): Analysis | null {
    if (this.analysis || !this.mayFit) return this.analysis;
    const equilibration = this.equilibrate();
    const scratch = mark();
    this.analysis = this.newAnalysis(equilibration, true, mostWork);
    if (this.analysis) keep();
    rewind(scratch);
    return this.analysis;
  }

  /** The same in scratch, for any equilibration. */
  newAnalysis(equilibration: Equilibration, withObjective: bool, mostWork: f64): Analysis | null {
    const k = this.assemble(withObjective);
    equilibration.apply(k);
    return Analysis.of(
      k,
      0,
      this.normals.rows,
      mostWork,
      equilibration.isThorough && this.isSeparable(withObjective) ? this.normals.rows : 0,
    );
  }

  /** Whether no entry of P ties two columns together, so that eliminating them all first leaves the normal equations. */
  private isSeparable(withObjective: bool): bool {
    return !withObjective || !this.metric.p || this.metric.p!.countEntries() <= <f64>this.normals.rows;
  }

  private assemble(withObjective: bool): SparseMatrix {
    return assembleProgram(withObjective ? this.metric.p : null, <f64>withObjective, this.normals);
  }
}
