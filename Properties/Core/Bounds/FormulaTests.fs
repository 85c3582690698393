module Properties.FormulaTests

open System.Numerics
open Properties.BoundsSupport
open Unextendibility.LinearAlgebra
open Unextendibility.Measures
open Unextendibility.Proofs
open Unextendibility.Quantum
open Xunit

type private BlockFactor = Unextendibility.Programs.BlockFactor
type private CheapWitness = Unextendibility.Sets.CheapWitness
type private Cone = Unextendibility.Programs.Cone
type private Frame = Unextendibility.Symmetry.LocalFrame
type private Search = Unextendibility.Programs.LevelSearch
type private Space = Unextendibility.Programs.Space
type private Sets = Unextendibility.Sets.StateSet

let private problemOn (cone: Cone) (set: Sets) (measure: Measure) (rho: ComplexMatrix) (frame: Frame) =
    Problem(
        Unextendibility.Sets.Reduction(cone, Unextendibility.Sets.Cost 0.0, slots rho, frame),
        set,
        Unextendibility.Noise.NoiseModel.Of measure
    )

let private problem (set: Sets) (measure: Measure) (state: BipartiteState) =
    problemOn (set.Build(Space([| state.DimA; state.DimB |], true))) set measure state.Matrix null

// The state |00⟩⟨00|, on which sums are exact, with a cone that returns the members given, one after the other.
let private fixedMembers (set: Sets) (frame: Frame) (members: list<float list * float>) =
    let space, queue = Space([| 2; 2 |], true), System.Collections.Generic.Queue members

    let cone =
        { new Cone(space, space.AllStates.Blocks, null) with
            member _.Member _ =
                let entries, error = queue.Dequeue()
                Unextendibility.Programs.Member(slots (diagonal entries), error) }

    problemOn cone set Measure.Absolute (diagonal [ 1.0; 0.0; 0.0; 0.0 ]) frame

let private upperOf (set: Sets) (frame: Frame) (members: list<float list * float>) =
    Bounds.Upper(fixedMembers set frame members, [||], [||]).Value

let private pair = Sets.Extendible 2

let private stretched =
    Frame [| diagonal [ 1.0 + 1e-6; 1.0 ]; Matrices.Identity 2 |]

let private measures = [ Measure.Absolute; Measure.Global; Measure.White ]

[<Fact>]
let ``each term of the upper bound counts`` () =
    let state, nothing = [ 1.0; 0.0; 0.0; 0.0 ], [ 0.0; 0.0; 0.0; 0.0 ]
    alike 0.75 (upperOf pair null [ [ 1.25; 0.5; 0.0; 0.0 ], 0.0; [ 0.25; 0.5; 0.0; 0.0 ], 0.0 ])
    alike (4.0 * 0.5) (upperOf pair null [ [ 0.7; 0.4; 0.0; 0.0 ], 0.0; nothing, 0.0 ])
    alike (4.0 * sqrt 2.0 * 0.5) (upperOf (Sets.Parties [ 1; 2; 2 ]) null [ [ 0.7; 0.4; 0.0; 0.0 ], 0.0; nothing, 0.0 ])
    alike (4.0 * 1e-3) (upperOf pair null [ state, 1e-3; nothing, 0.0 ])
    // The noise's error may lie in its trace as well as in the miss.
    alike ((4.0 + 2.0) * 1e-3) (upperOf pair null [ state, 0.0; nothing, 1e-3 ])
    alike (4.0 * 6e-6) (upperOf pair stretched [ state, 0.0; nothing, 0.0 ])
    alike (4.0 * eps * (2.0 + 8.0)) (upperOf pair null [ state, 0.0; nothing, 0.0 ])

[<Fact>]
let ``the upper bound covers a state that is lost beside large noise, and a trace that is rounded down`` () =
    let large = 2.0 ** 60.0

    let bound =
        upperOf pair null [ [ large; 1.0; 0.0; 0.0 ], 0.0; [ large; 1.0; 0.0; 0.0 ], 0.0 ]
    // The exact miss is 1, and the exact trace large + 1.
    Assert.True(exact bound >= exact large + 5Q)
    close (0.5 * eps) (eps * (4.0 * 2.0 + 12.0)) (bound / large - 1.0)

[<Fact>]
let ``each term of the lower bound counts`` () =
    let lower (frame: Frame) (w: float list) (u: float) (l: float) =
        Bounds.Lower(fixedMembers pair frame [], slots (diagonal w), u, l)

    let bound = lower null [ 5.0; 1.0; 0.0; 0.0 ] 2.0 -4.0
    alike 0.5 bound.Value
    sameMatrix 1e-15 (diagonal [ 2.0; 2.0 / 3.0; 1.0 / 3.0; 1.0 / 3.0 ]) (ofSlots bound.Witness)
    alike (1e3 * 6e-6) (1.0 - (lower stretched [ 1.0; 1e3; 0.0; 0.0 ] 0.0 -1.0).Value)
    // Two products, four more roundings, and the trace of a state of four rows.
    alike (1e6 * eps * (6.0 + 8.0)) (1.0 - (lower null [ 1.0; 1e6; 0.0; 0.0 ] 0.0 -1.0).Value)
    close (0.25 * eps) (1.0 - 4.0 * eps) (lower null [ 0.0; 0.0; 0.0; 0.0 ] -1.0 -2.0).Value

    for u, l in [ 6.0, 0.0; 5.0, 0.0; 2.0, 2.0; 2.0, 3.0 ] do
        let useless = lower null [ 5.0; 1.0; 0.0; 0.0 ] u l
        Assert.Equal(0.0, useless.Value)
        sameMatrix 0.0 (Matrices.Identity 4) (ofSlots useless.Witness)

[<Seeded 40>]
let ``a level that is exactly the witness's value proves nothing`` (FsCheck.DoNotSize(seed: int)) =
    let state, w = States.Random(2, 2, 3, seed), hermitian 4 (SplitMix seed)

    let value =
        Matrix.inner (exactly w) (exactly state.Matrix) / Matrix.trace (exactly state.Matrix)

    let level = (Floats.toInterval (Bound.Of value)).Upper
    let solved = problem pair Measure.Absolute state

    Bounds.Lower(solved, slots w, level, level - 1.0).Value = 0.0
    && Bounds.Lower(solved, slots w, level - 1e-9, level - 1.0).Value > 9e-10

[<Seeded 6>]
let ``any witness and any factors give bounds that hold`` (FsCheck.DoNotSize(seed: int)) (ppt: bool) =
    use arena = new Arena()
    let random, state = SplitMix seed, States.Random(2, 3, 1, seed)
    let set = if ppt then Sets.Ppt 1 else Sets.Extendible 3

    for measure in measures do
        let solved, truth =
            problem set measure state, Robustness.Compute(measure, state, set)
        // An infeasible witness near the optimum, whose levels are far from those expected.
        let w = truth.Witness * real 3.0 + hermitian 6 random * real 1e-3
        Assert.InRange(Bounds.Lower(solved, slots w, Search 0.0, [||], [||]).Value, 0.0, truth.Upper)

        let factors (cone: Cone) =
            [| for block in cone.Blocks ->
                   BlockFactor(block, load arena (Matrices.Ginibre(block.Map.Size, 2, random, false) * real 0.1)) |]

        Assert.True(Bounds.Upper(solved, factors solved.Cone, factors solved.NoiseCone).Value >= truth.Lower)

[<Fact>]
let ``a feasible witness attains its value, and the pieces and multipliers are those of its bounds`` () =
    let state = States.Random(2, 2, 1, 3)

    for measure in measures do
        let truth = Robustness.Compute(measure, state, Sets.Extendible 3)

        close
            1e-9
            truth.Lower
            (Bounds.Lower(problem (Sets.Extendible 3) measure state, slots truth.Witness, Search 0.0, [||], [||]).Value)

        Assert.Equal<int>(
            (if measure = Measure.Absolute then [ 1; -1 ] else [ 1 ]),
            truth.Solution.Pieces |> Seq.map _.Sign
        )

    // Twice a feasible witness and its multipliers comes back halved.
    use arena = new Arena()

    let solved, truth =
        problem (Sets.Ppt 1) Measure.Absolute state, Robustness.Compute(Measure.Absolute, state, Sets.Ppt 1)

    let doubled (i: int) =
        [| Unextendibility.Programs.Multiplier(
               solved.Cone.Conditions[0],
               load arena (truth.Solution.Cuts[i].Factor * real (sqrt 2.0))
           ) |]

    let bound =
        Bounds.Lower(solved, slots (truth.Witness * real 2.0), Search(0.0, 1.0 + 1e-9), doubled 0, doubled 1)

    close 1e-8 (2.0 * state.Negativity) bound.Value

    // Told by how much the levels exceed their limits, even a coarse search finds them.
    let told =
        Bounds.Lower(
            solved,
            slots (truth.Witness * real 2.0),
            Search(0.0, 0.3),
            doubled 0,
            doubled 1,
            Array.create 2 (1.0 + 1e-9)
        )

    close 1e-8 bound.Value told.Value
    Assert.Equal<int>([ 1; -1 ], bound.Multipliers |> Seq.map _.Sign)
    sameMatrix 1e-8 truth.Solution.Cuts[0].Factor bound.Multipliers[0].Factor
    Assert.Empty(Bounds.Lower(solved, slots (Matrices.Identity 4), Search 0.0, doubled 0, doubled 1).Multipliers)

[<Fact>]
let ``the pieces of a member that breaks its conditions include the multiple of I that repairs it`` () =
    use arena = new Arena()
    let solved = problem (Sets.Ppt 1) Measure.Absolute (States.MaximallyEntangled 2)

    // The partial transpose of c·(|00⟩ + |11⟩) has the eigenvalue −c².
    let entangled (c: float) =
        [| BlockFactor(
               solved.Cone.Blocks[0],
               load arena (Floats.matrix 4 1 (fun i _ -> real (if i % 3 = 0 then c else 0.0)))
           ) |]

    let pieces = Bounds.Upper(solved, entangled 0.1, entangled 0.01).Pieces

    for sign, deficit in [ 1, 1e-2; -1, 1e-4 ] do
        let added =
            pieces |> Seq.filter (fun piece -> piece.Sign = sign) |> Seq.tail |> List.ofSeq

        Assert.Equal<int>([ 0..3 ], added |> Seq.collect _.Rows)
        Assert.All(added, fun piece -> Assert.InRange(piece.Factor[0, 0].Real ** 2.0, deficit, 4.0 * deficit))

    let inside =
        [| BlockFactor(solved.Cone.Blocks[0], load arena (Matrices.Identity 4)) |]

    let whole, bare =
        Bounds.Upper(solved, inside, inside), Bounds.Upper(solved, inside, inside, false)

    Assert.Equal((2, 0, whole.Value), (whole.Pieces.Count, bare.Pieces.Count, bare.Value))

[<Seeded 40>]
let ``η is rounded outward`` (FsCheck.DoNotSize(seed: int)) =
    let random = SplitMix seed
    let r = 10.0 ** (4.0 - 21.0 * random.NextDouble())

    let eta, truth =
        Bounds.Eta(Interval(r, r)), Floats.toInterval (Bound.log2 (Bound.Of(2Q * exact r + 1Q)))

    Assert.Equal(Interval(0.0, 2.0 * eps), Bounds.Eta(Interval(0.0, 0.0)))
    Assert.Equal(Interval(1.0 - 6.0 * eps, 1.0 + 6.0 * eps), Bounds.Eta(Interval(0.5, 0.5)))
    eta.Lower <= truth.Lower && truth.Upper <= eta.Upper

[<Seeded 10>]
let ``the cheap witness's level holds exactly on the full space`` (FsCheck.DoNotSize(seed: int)) =
    let m = Matrices.Ginibre(2, 2, SplitMix seed, false)
    let v = slots m
    let w = Floats.matrix 4 4 (fun i j -> v[i] * Complex.Conjugate v[j])

    let full =
        [ for j in 1..3 -> exactly (Operators.Embed(w, [| 2; 2; 2; 2 |], 0, j)) ] |> List.reduce Matrix.add

    let level = CheapWitness.Level(m, 3)
    // For Ψ the level is attained: (k + d − 1)/k. With k = 1 only the last allowance is left.
    close 1e-12 (4.0 / 3.0) (CheapWitness.Level(Matrices.Identity 2, 3))
    close (0.5 * eps) (eps * (20.0 + 6.0)) (CheapWitness.Level(diagonal [ 1.0; 0.0 ], 1) - 1.0)
    Positivity.isSemidefinite (Matrix.shift (3Q * exact level) (Matrix.scale -1Q full))

[<Theory; InlineData(2, 3, 2); InlineData(3, 2, 4); InlineData(4, 4, 3)>]
let ``the cheap witness of a pure state is the best`` (dimA: int) (dimB: int) (k: int) =
    let state = States.Random(dimA, dimB, 1, 5)
    let struct (schmidt, _, _) = state.Schmidt()
    let set = Sets.Extendible k

    let cheap (measure: Measure) =
        let space = Space([| dimA; dimB |], true)
        let struct (w, level) = CheapWitness.Of(slots state.Matrix, space, set.Copies)
        Bounds.Lower(problemOn space.AllStates set measure state.Matrix null, w, level).Value

    Assert.InRange(ClosedForms.Pure(schmidt, k) - cheap Measure.Absolute, 0.0, 1e-9)
    Assert.InRange(cheap Measure.White, 1.01 * cheap Measure.Global, Robustness.White(state, k).Upper)

[<Fact>]
let ``the bound that holds for every state is that of the maximally entangled one`` () =
    Assert.True(exact (Sets.Extendible(4).Ceiling [| 5; 3 |]) >= 1Q)
    Assert.True(exact (Sets.Extendible(2).Ceiling [| 2; 2 |]) >= 1Q / 3Q)
    close 1e-15 (ClosedForms.Isotropic(8, 1.0, 3)) (Sets.Extendible(3).Ceiling [| 8; 8 |])
    close 1e-15 (ClosedForms.Isotropic(2, 1.0, 3)) (Sets.Bosonic(3).Ceiling [| 8; 2 |])

    // Elsewhere only the robustness of entanglement is known.
    for set, dims in
        [ Sets.Extendible 50, [| 3; 8 |]
          Sets.Bosonic 2, [| 3; 3 |]
          Sets.Ppt 2, [| 4; 3 |]
          Sets.Parties [ 2; 2 ], [| 3; 3 |] ] do
        Assert.Equal(2.0, set.Ceiling dims)

    Assert.Equal(infinity, Sets.Parties([ 1; 2; 2 ]).Ceiling [| 2; 2; 2 |])
