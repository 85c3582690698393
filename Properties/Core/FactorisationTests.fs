module Properties.FactorisationTests

open System
open System.Numerics
open Unextendibility.LinearAlgebra
open Unextendibility.Proofs
open Xunit

[<Seeded 8>]
let ``tiles eliminate the first unknowns and leave their Schur complement`` (FsCheck.DoNotSize(seed: int)) =
    use arena = new Arena()
    let random = SplitMix seed
    let free, rest = random.Next(1, 420), random.Next(1, 4) * random.Next(1, 70)
    let n = free + rest

    let a =
        MathNet.Numerics.LinearAlgebra.Matrix<float>.Build.Dense(n, n, fun _ _ -> random.NextDouble() - 0.5)

    let h =
        a + a.Transpose() + MathNet.Numerics.LinearAlgebra.Matrix<float>.Build.DenseIdentity n * 40.0

    let tiles = TiledCholesky(arena, n, free)

    Assert.True(
        tiles.TryFactor(
            load arena false (h.Map(fun x -> Complex(x, 0.0))),
            0.0,
            0.0,
            2,
            Threading.CancellationToken.None
        )
    )

    let solution =
        MathNet.Numerics.LinearAlgebra.Vector<float>.Build.Dense(n, fun _ -> random.NextDouble())

    let x = (h * solution).ToArray()
    tiles.Forward(Span x)

    for i in 0 .. rest - 1 do
        close
            1e-10
            (Seq.sum (seq { for j in 0 .. rest - 1 -> tiles.Complement(i, j) * solution[free + j] }))
            x[free + i]

        x[free + i] <- solution[free + i]

    tiles.Backward(Span x)
    Array.iter2 (close 1e-11) (solution.ToArray()) x

[<Seeded 60>]
let ``small products, adjoints and mirrors are Math.NET's`` (FsCheck.DoNotSize(seed: int)) (complex: bool) =
    use arena = new Arena()
    let random = SplitMix seed
    let rows, columns = random.Next(1, 14), random.Next(1, 14)
    let a = Matrices.Ginibre(rows, columns, random, not complex)
    let copy, gram = load arena complex a, arena.Matrix(columns, columns, complex)
    let adjoint = arena.Adjoint &copy
    sameMatrix 0.0 (a.ConjugateTranspose()) (adjoint.ToMatrix())

    for left, form in [ copy, Form.AdjointA ||| Form.Hermitian; adjoint, Form.General ] do
        Gemm.Multiply(&left, &copy, &gram, form)
        sameMatrix 1e-12 (a.ConjugateTranspose() * a) (gram.ToMatrix())
        // The padding stays zero.
        close 1e-9 ((a.ConjugateTranspose() * a).FrobeniusNorm() ** 2.0) (gram.Dot &gram)

[<Seeded 40>]
let ``Lanczos's method finds both ends of a small spectrum`` (FsCheck.DoNotSize(seed: int)) (complex: bool) =
    use arena = new Arena()
    let random = SplitMix seed
    let n = random.Next(1, 13)
    let h = Matrices.HermitianPart(Matrices.Ginibre(n, n, random, not complex))
    let a, scratch = load arena complex h, arena.Matrix(Lanczos.ScratchRows, n, complex)

    let struct (values, _), struct (least, greatest) =
        Matrices.Eigen h, Lanczos.Ends(&a, -0.1, 0.1, Lanczos.MostSteps, &scratch)

    close (3e-3 * abs least) (min -0.1 values[0]) least
    close (3e-3 * greatest) (max 0.1 (Array.last values)) greatest

[<Fact>]
let ``threads do each piece once, also when nested, and pass a fault on`` () =
    let counts = Array.zeroCreate<int> 2500

    for _ in 1..20 do
        Threads.For(
            50,
            3,
            fun i -> Threads.For(50, 2, fun j -> Threading.Interlocked.Increment &counts[50 * i + j] |> ignore)
        )

    Assert.All(counts, fun count -> Assert.Equal(20, count))

    Assert.ThrowsAny<exn>(fun () ->
        Threads.For(
            9,
            2,
            fun i ->
                if i = 7 then
                    failwith "seven"
        ))
    |> ignore

[<Fact>]
let ``an arena's memory is zero and its own, also when it is reused`` () =
    for _ in 1..3 do
        use arena = new Arena()

        let all =
            [ for size in [ 3; 90; 700; 5; 400; 64 ] -> arena.Matrix(size, size, true) ]

        for m in all do
            Assert.Equal(0.0, m.Dot &m)
            m.SetIdentity 1.0

        for m in all do
            Assert.Equal(float m.Rows, m.Dot &m)

[<Seeded 20>]
let ``the leading rows of a pivoted factor hold all of a matrix but its light directions``
    (FsCheck.DoNotSize(seed: int))
    (complex: bool)
    =
    use arena = new Arena()
    let random = SplitMix seed
    let n, heavy = random.Next(4, 30), random.Next(1, 4)

    // Its first row is light too, so pivots in order would not do.
    let factor =
        Matrices
            .Ginibre(n, n, random, not complex)
            .MapIndexed(fun i j z -> z * Complex((if j < heavy && i > 0 then 1.0 else 1e-6), 0.0))

    let rows = arena.Matrix(heavy, n, complex)
    let whole, zero = load arena complex (factor.Gram()), arena.Matrix(n, n, complex)
    Assert.Equal(heavy, Cholesky.LeadingRows(&whole, &rows))
    sameMatrix 1e-5 (factor.Gram()) (rows.ToMatrix().ConjugateTranspose().Gram())
    Assert.Equal(0, Cholesky.LeadingRows(&zero, &rows))
