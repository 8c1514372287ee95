// The thresholds of the KKT system and its interior method. They are on the scale where x and y are about 1.

import { EPSILON } from '../tolerances';

/** A row's own terms count as at least this share of the largest: rounding elsewhere reaches it. */
export const TERMS_FLOOR: f64 = 1e-3;

/**
 * What is added to the diagonal of a quasi-definite system, on a scale of 1. The interior method lowers it from the first
 * to the last as its error falls, and raises it toward the most while a solve fails.
 */
export const FIRST_REGULARIZATION: f64 = 1e-9;
export const LAST_REGULARIZATION: f64 = 1e-12;
export const MOST_REGULARIZATION: f64 = 1e-6;

/** The normal equations need only this share of it, which lets x travel farther in a step. */
export const NORMAL_LIGHTENING: f64 = 1e-3;

/**
 * A face starts with more, which keeps rounding from moving its unknowns far where they are not unique, and with up to
 * the firmest for one near its limit. If refinement cannot undo that, it falls back on the least.
 */
export const FACE_REGULARIZATION: f64 = 1e-10;
export const FIRMEST_REGULARIZATION: f64 = 1e-4;
export const LEAST_REGULARIZATION: f64 = 1e-14;

/** A step on the face of a program that is this many times longer than the point shows that its equations contradict each other. */
export const CONTRADICTING_STEP: f64 = 1e4;

/** An objective whose terms vanish counts as this large, on a scale of 1, when the interior method measures its gap. */
export const SMALLEST_OBJECTIVE: f64 = 1e-6;

/** A slack that is this many times its multiplier, or the other way round, decides the guess whatever their trend. */
export const DECISIVE_RATIO: f64 = 1e4;

/** The interior method follows x or y down to this share of the size that was expected. Below it, they may be heading for 0. */
export const SMALLEST_SIZE: f64 = 1e-4;

/** The residual that a Newton step of the interior method aims for, and that above which its solve has failed. */
export const STEP_ACCURACY: f64 = 1e-6;
export const FAILED_STEP: f64 = 1e-2;

/** The face of an interior point is tried only if its error is at most this. */
export const NEAR_SOLUTION: f64 = 1e-3;

/** It is also tried where the gap has closed and the residuals are no more than this. */
export const STALLED_RESIDUAL: f64 = 1e-6;

/** The residuals of an interior point are not asked to fall below this share of their terms. */
export const INTERIOR_ROUNDING: f64 = 1e-12;

/** A limit this many times further out than the problem's own scale has no say in where a search starts. */
export const FAR_LIMIT: f64 = 1e8;

/** An interior point has left for infinity once it is this many times the problem's own scale. */
export const DIVERGED: f64 = 1e30;

/** Along a ray, Hd and the rows that stop it may be this share of their terms. */
export const RAY_ROUNDING: f64 = 128 * EPSILON;

/** A ray is sought with P made this much heavier than the length of the direction. */
export const RAY_STIFFNESS: f64 = 1e8;
