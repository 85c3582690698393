module Properties.EigenTests

open System.Numerics
open Unextendibility.LinearAlgebra
open Xunit

// The slack is the precision's unit, as a multiple of that of a double.
let private check (complex: bool) (slack: float) (m: Unextendibility.Proofs.ComplexMatrix) =
    use arena = new Arena()
    let n, scale = m.RowCount, max 1e-300 (m.FrobeniusNorm())

    let eigen: IEigensolver =
        if slack = 1.0 then
            HermitianEigen<float>(arena, n, complex)
        else
            HermitianEigen<float32>(arena, n, complex)

    let a = load arena complex m
    let vectors = arena.Matrix(n, n, complex)
    // Twice, since the second must not see what the first left. It shares a large matrix between threads.
    eigen.Decompose &a
    eigen.Decompose(&a, 2)
    eigen.Vectors([| 0 .. n - 1 |], (fun _ -> 1.0), &vectors)
    let q = vectors.ToMatrix()
    sameMatrix (1e-12 * slack) (Matrices.Identity n) (q.ConjugateTransposeThisAndMultiply q)
    sameMatrix (1e-13 * slack * scale) (m * q) (q.MapIndexed(fun _ j z -> z * Complex(eigen.Values[j], 0.0)))

[<Theory; InlineData(true, true); InlineData(false, true); InlineData(true, false); InlineData(false, false)>]
let ``the eigenvectors are orthonormal and diagonalise the matrix, also where eigenvalues repeat``
    (complex: bool)
    (isDouble: bool)
    =
    let random = SplitMix(int64 effort.Seed)
    let slack, tiny = if isDouble then 1.0, 1e-100 else 1e8, 1e-25

    for n in [ 1; 2; 3; 4; 5; 8; 9; 17; 33; 64; 101; 131 ] do
        let g = Matrices.Ginibre(n, n, random, not complex)
        let thin = Matrices.HaarIsometry(n, (n + 2) / 3, random, not complex)

        for m in
            [ Matrices.HermitianPart g
              Matrices.HermitianPart g * Complex(tiny, 0.0)
              Matrices.HermitianPart(Matrices.Gram thin)
              Matrices.Identity n
              Matrices.Identity n * Complex.Zero
              (Matrices.HermitianPart g).MapIndexed(fun i j z -> if i % 3 = j % 3 then z else Complex.Zero) ] do
            check complex slack m

[<Fact>]
let ``a matrix of NaN ends the iteration`` () =
    use arena = new Arena()

    let eigen, a =
        HermitianEigen<float>(arena, 5, true), load arena true (Matrices.Identity 5 * Complex(nan, 0.0))

    eigen.Decompose &a
    Assert.True(Array.forall System.Double.IsNaN eigen.Values)
