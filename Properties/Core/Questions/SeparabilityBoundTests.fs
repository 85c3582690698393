/// The two bounds on the robustness of entanglement, on any input, judged in exact arithmetic.
module Properties.SeparabilityBoundTests

open System.Numerics
open Properties.QuestionsSupport
open Unextendibility.LinearAlgebra
open Unextendibility.Measures
open Unextendibility.Proofs
open Unextendibility.Quantum
open Xunit

// ρ + s·I/n less the terms is c·I + D₀ with D₀ traceless. That is separable if c ≥ ‖D₀‖_F.
let private provesExactly (state: BipartiteState) (terms: seq<ProductTerm>) (s: float) =
    let less (rest: Matrix) (term: ProductTerm) =
        let v =
            Matrix.kronecker (exactly (term.A.ToColumnMatrix())) (exactly (term.B.ToColumnMatrix()))

        Matrix.subtract rest (Matrix.scale (Floats.toRational term.Weight) (Matrix.product v (Matrix.adjoint v)))

    let rest = Seq.fold less (exactly state.Matrix) terms
    let n = Rational.ofInt rest.Rows
    let traceless = Matrix.shift (-(Matrix.trace rest) / n) rest
    let c = (Matrix.trace rest + Floats.toRational s) / n
    c >= 0Q && c * c >= Matrix.inner traceless traceless

let private ket (entries: float list) = (matrix [ entries ]).Row 0

[<Seeded(20)>]
let ``any terms prove their bound, and no smaller one by this argument`` (FsCheck.DoNotSize(seed: int)) =
    let random = SplitMix seed
    let state = States.Random(2, 3, 1 + random.Next 6, seed)

    let draw (d: int) =
        Matrices.Ginibre(d, 1, random, false).Column 0

    let terms =
        [| for _ in 1 .. random.Next 5 -> ProductTerm(0.02 * random.NextDouble(), draw 2, draw 3) |]

    let bound = DecompositionBound.Of(state, terms)
    Assert.True(provesExactly state terms bound.Value)
    Assert.False(provesExactly state terms (bound.Value - 1e-11))

[<Seeded(10)>]
let ``a fit that is exact but for rounding proves its bound`` (FsCheck.DoNotSize(seed: int)) =
    let state = productMixture (2, 2) 2 seed
    let result = Separability.Decide state
    Assert.InRange(result.Upper, 0.0, 1e-11)
    Assert.True(provesExactly state result.Terms result.Upper)

[<Fact>]
let ``the allowance grows with the number of terms, whose weights may each be rounded away`` () =
    let zero = ket [ 1; 0 ]
    let state = States.Pure(1.0, 0.0)

    let terms =
        Array.append (Array.create 3000 (ProductTerm(5e-17, zero, zero))) [| ProductTerm(1.0, zero, zero) |]

    Assert.True(provesExactly state terms (DecompositionBound.Of(state, terms).Value))

[<Fact>]
let ``the allowance grows with the weights`` () =
    let kets = [ ket [ 1; 0 ]; ket [ 0; 1 ] ]
    let state = States.MaximallyEntangled 2
    let terms = [| for a, b in List.allPairs kets kets -> ProductTerm(1e17, a, b) |]
    Assert.True(provesExactly state terms (DecompositionBound.Of(state, terms).Value))

[<Fact>]
let ``the allowance counts the weight of every term`` () =
    let half = ProductTerm(0.5, ket [ 1; 0 ], ket [ 1; 0 ])
    let expected = 4.0 * 2.0 ** -52.0 * (2.0 + 16.0 + 16.0) * 2.0
    close (1e-3 * expected) expected (DecompositionBound.Of(States.Pure(1.0, 0.0), [| half; half |]).Value)

[<Fact>]
let ``a negative weight proves nothing`` () =
    let zero = ket [ 1; 0 ]
    let terms = [| ProductTerm(-1e-9, zero, zero) |]
    Assert.Equal(infinity, DecompositionBound.Of(States.MaximallyMixed(2, 2), terms).Value)

[<Fact>]
let ``without terms the bound is the separable ball`` () =
    // ‖Φ − I/4‖_F = √3/2.
    close 1e-12 (2.0 * sqrt 3.0 - 1.0) (DecompositionBound.Of(States.MaximallyEntangled 2, [||]).Value)
    close 1e-12 -1.0 (DecompositionBound.Of(States.MaximallyMixed(2, 3), [||]).Value)

[<Seeded(30)>]
let ``any vector gives a witness whose partial transpose is negative, and whose value is at least the bound``
    (FsCheck.DoNotSize(seed: int))
    =
    let state = States.Random(2, 3, 2, seed)
    let v = Matrices.Ginibre(6, 1, SplitMix(seed, 1), false).Column 0
    let bound = TransposeBound.Of(MultipartiteState state, v, 1)
    let w, rho = exactly bound.Witness, exactly state.Matrix
    Assert.True(Matrix.isHermitian 6 w)
    Assert.True(Positivity.isSemidefinite (exactly -(Operators.PartialTranspose(bound.Witness, [| 2; 3 |], 1))))
    // tr Wρ ≤ −s·tr W/n if ρ + s·I/n is separable.
    let proved = Matrix.inner w rho / Matrix.trace rho / (-(Matrix.trace w) / 6Q)
    Assert.True(Floats.toRational bound.Value <= proved)
    close 1e-12 (Floats.ofRational proved) bound.Value

[<Seeded(30)>]
let ``the witness of the partial transpose never proves more than exact arithmetic does``
    (FsCheck.DoNotSize(seed: int))
    =
    let state = turned seed (States.MaximallyEntangled 3)
    let struct (_, vectors) = Matrices.Eigen state.PartialTranspose

    let bound =
        TransposeBound.Of(MultipartiteState state, vectors.Column 0 * Complex(1e3, 0.0), 1)

    let w, rho = exactly bound.Witness, exactly state.Matrix
    Assert.True(Floats.toRational bound.Value <= Matrix.inner w rho / Matrix.trace rho / (-(Matrix.trace w) / 9Q))
    close 1e-12 3.0 bound.Value

let private family (sides: int list list) (weight: float) (summands: ComplexMatrix list list) =
    TermFamily(
        [| for side in sides -> Array.ofList side |],
        [| weight |],
        [| for factors in summands -> Array.ofList factors |]
    )

let private basisKet (d: int) (i: int) =
    (Matrices.Identity d).Column(i).ToColumnMatrix()

[<Fact>]
let ``a family's factors go to the parties of their sides, and its summands add up`` () =
    let found =
        family [ [ 2 ]; [ 0; 1 ] ] 1.0 [ [ basisKet 2 1; basisKet 6 2 ]; [ scaled 3.0 (basisKet 2 0); basisKet 6 5 ] ]

    sameMatrix 0.0 (basisKet 12 5 + scaled 3.0 (basisKet 12 10)) (found.Vectors [| 2; 3; 2 |])

[<Fact>]
let ``the noise's terms and the number of parties count in the bound of a decomposition`` () =
    let eps, zero, one = 2.0 ** -52.0, basisKet 2 0, basisKet 2 1
    let state = MultipartiteState(basisKet 8 0 * (basisKet 8 0).Transpose(), 2, 2, 2)

    let product (weight: float) (last: ComplexMatrix) =
        family [ [ 0 ]; [ 1 ]; [ 2 ] ] weight [ [ zero; zero; last ] ]

    let value terms noise =
        DecompositionBound.Of(state, Array.ofList terms, Array.ofList noise).Value

    let near (expected: float) (actual: float) =
        close (1e-3 * abs expected) expected actual

    // ‖|0⟩⟨0| − I/8‖_F = √(7/8), and three parties need √2 times that of I.
    near (8.0 * sqrt 2.0 * sqrt (7.0 / 8.0) - 1.0) (value [] [])
    near 0.25 (value [ product 1.0 zero; product 0.25 one ] [ product 0.25 one ])
    near (0.25 + 0.25 * (8.0 * sqrt 2.0 * sqrt (7.0 / 8.0) - 1.0)) (value [ product 1.0 zero ] [ product 0.25 one ])
    // White noise that is left over does not pay for other noise.
    let spare = family [ [ 0; 1; 2 ] ] 0.25 [ [ basisKet 8 7 ] ]
    let mixed = MultipartiteState(scaled 0.125 (Matrices.Identity 8), 2, 2, 2)
    near 0.25 (DecompositionBound.Of(mixed, [| spare |], [| spare |]).Value)
    Assert.Equal(infinity, value [ product 1.0 zero ] [ product -1e-9 one ])

    let oneNegative =
        [| for weight in [ 1.0; -1e-9 ] -> ProductTerm(weight, zero.Column 0, zero.Column 0) |]

    Assert.Equal(infinity, DecompositionBound.Of(States.MaximallyMixed(2, 2), oneNegative).Value)

    // One term, a third side, the entries and the fixed part. Noise adds its own terms, and an error in its trace.
    near (8.0 * sqrt 2.0 * eps * (1.0 + 4.0 + 64.0 + 16.0) * 2.0) (value [ product 1.0 zero ] [])
    near ((8.0 * sqrt 2.0 + 1.0) * eps * (10.0 + 64.0 + 16.0) * 2.0) (value [ product 1.0 zero ] [ product 0.0 one ])
    // Summands that cancel count with their full lengths: (2 + 1)² for the mass.
    let cancelling =
        family [ [ 0 ]; [ 1; 2 ] ] 1.0 [ [ scaled 2.0 zero; basisKet 4 0 ]; [ -zero; basisKet 4 0 ] ]

    near (8.0 * sqrt 2.0 * eps * (1.0 + 2.0 + 64.0 + 16.0) * 10.0) (value [ cancelling ] [])

[<Seeded(10)>]
let ``a realignment's level holds on vectors of its Schmidt rank, even if its matrix is no contraction``
    (FsCheck.DoNotSize(seed: int))
    (tall: bool)
    =
    let random, (dimA, dimB) = SplitMix seed, (if tall then 4, 3 else 3, 4)

    for r in 1..2 do
        // V is 3·Ψ_r, whose realignment has the norm 3, and Ψ_r = |v⟩⟨v| itself attains the level.
        let v =
            ComplexMatrix.Build.Dense(
                12,
                1,
                fun i _ -> Complex((if i / dimB = i % dimB && i / dimB < r then 1.0 else 0.0), 0.0)
            )

        let a, b = unitary dimA random, unitary dimB random

        let struct (w, level) =
            RealignmentBound.Witness(Unextendibility.Measures.Realignment(a, b, scaled 3.0 (v * v.Transpose())), r)

        let attaining = a.KroneckerProduct(b).ConjugateTranspose() * v
        close 1e-12 (2.0 * float r) (Matrices.Inner(Matrices.FromRows w, Matrices.Gram attaining) / float r)
        // The level takes ‖F‖_F² = 12 for ‖F‖².
        close 1e-9 (12.0 * 2.0 * float r) level

[<Fact>]
let ``a realignment allows for the rounding of its products and of its norm`` () =
    let eps, v = 2.0 ** -52.0, basisKet 6 0 * (basisKet 6 0).Transpose()

    let struct (_, level) =
        RealignmentBound.Witness(
            Unextendibility.Measures.Realignment(scaled 2.0 (Matrices.Identity 2), Matrices.Identity 3, scaled 0.5 v),
            1
        )

    close (1e-3 * level) (24.0 * eps * (24.0 + 16.0) * sqrt 5.25) level

    for dimA, dimB in [ 2, 3; 3, 2 ] do
        let inner = Unextendibility.Programs.Space([| 4 |], true).AllStates
        let gram = scaled 4.0 (basisKet 4 0 * (basisKet 4 0).Transpose())

        let above =
            inner.Level(gram.ToRowMajorArray(), 1, Unextendibility.Programs.LevelSearch 4.0)

        close
            (8.0 * eps)
            (eps * (18.0 + 8.0) * 4.0)
            (RealignmentBound.RealignedNorm(scaled 2.0 v, dimA, dimB) ** 2.0 - above)

// A state of 3x4, whose first two directions of each side are said to hold |00⟩.
let private cornerOf (whole: ComplexMatrix) (length: float) (weight: float) =
    let first (d: int) =
        (Matrices.Identity d).SubMatrix(0, d, 0, 2)

    let origin (n: int) = Matrices.Gram(basisKet n 0)

    CornerBound.Of(
        BipartiteState(whole, 3, 4),
        BipartiteState(origin 4, 2, 2),
        [| first 3; scaled length (first 4) |],
        weight,
        3.0
    )

[<Fact>]
let ``a corner's bound pays for rounding, for what it leaves out, and for a wrong weight or isometry`` () =
    let near (expected: float) (actual: float) = close (1e-6 * expected) expected actual

    let origin, rounding =
        Matrices.Gram(basisKet 12 0), 2.0 ** -52.0 * (96.0 + 32.0) * 4.0

    let exact = cornerOf origin 1.0 1.0
    near (12.0 * rounding) exact.Below
    near (12.0 * rounding) exact.Above

    // A tenth of the weight lies outside, which only the upper bound must pay for.
    let leaking =
        cornerOf (scaled 0.9 origin + scaled 0.1 (Matrices.Gram(basisKet 12 11))) 1.0 0.9

    near 2.7 leaking.Scale
    close 1e-11 0.0 leaking.Below
    near 1.2 leaking.Above

    // V_B†V_B = 4·I is 3√2 from I. V†ρV is 4·|00⟩⟨00|, and V·2ρ′·V† is twice that.
    let wrong, error =
        cornerOf origin 2.0 2.0, 2.0 * ((1.0 + 3.0 * sqrt 2.0) ** 2.0 - 1.0)

    near (12.0 * (2.0 + error)) wrong.Below
    near (12.0 * (7.0 + error)) wrong.Above

[<Fact>]
let ``bounds on a corner are lifted outward`` () =
    let eps = 2.0 ** -52.0
    let lifted = CornerBound(4.0, 1.0, 4.0).Lift(Interval(0.5, 3.0))
    Assert.Equal(Interval(1.0 - 8.0 * eps, 16.0 + 64.0 * eps), lifted)
    Assert.Equal(0.0, CornerBound(4.0, 1.0, 4.0).Lift(Interval(0.1, 3.0)).Lower)
