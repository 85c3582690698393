/// Inputs for single terms of the bounds. A rounding allowance is tested twice: on an input that it alone saves, judged
/// in exact arithmetic, and against the size that the error analysis asks for, which real rounding never reaches.
module Properties.BoundsSupport

open System.Numerics
open Unextendibility.LinearAlgebra
open Unextendibility.Proofs
open Xunit

let eps = 2.0 ** -52.0

let internal exact = Floats.toRational

let internal exactly (m: ComplexMatrix) =
    let zeros = max m.RowCount m.ColumnCount

    Matrix.ofRationals zeros (fun i j ->
        if i < m.RowCount && j < m.ColumnCount then
            exact m[i, j].Real, exact m[i, j].Imaginary
        else
            0Q, 0Q)

let slots (m: ComplexMatrix) = m.ToRowMajorArray()

let ofSlots (entries: Complex[]) = Matrices.FromRows entries

let real (x: float) = Complex(x, 0.0)

let diagonal (entries: float list) =
    Floats.matrix entries.Length entries.Length (fun i j -> if i = j then real entries[i] else Complex.Zero)

let hermitian (n: int) (random: System.Random) =
    Matrices.HermitianPart(Matrices.Ginibre(n, n, random, false))

let spectrum (m: ComplexMatrix) =
    let struct (values, _) = Matrices.Eigen m
    values

let internal load (arena: Arena) (m: ComplexMatrix) = load arena true m

/// The two agree to a thousandth.
let alike (expected: float) (actual: float) =
    Assert.True(abs (actual - expected) <= 1e-3 * abs expected, $"expected {expected}, got {actual}")

/// The matrix of a map's terms.
let internal image (map: Unextendibility.Solver.BlockMap) (w: Complex[]) =
    let m = ComplexMatrix.Build.Dense(map.Size, map.Size)

    for term in map.Terms map.Basis.Slots do
        m[term.Row, term.Column] <- m[term.Row, term.Column] + real term.Value * w[term.Slot]

        if term.Slot % (map.Basis.Size + 1) <> 0 then
            m[term.Column, term.Row] <- m[term.Column, term.Row] + real term.Value * Complex.Conjugate w[term.Slot]

    m
