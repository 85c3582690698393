module Properties.HardStateTests

open System.Numerics
open Unextendibility.Conjectures
open Unextendibility.LinearAlgebra
open Unextendibility.Measures
open Unextendibility.Quantum
open Xunit

let private draw (index: int) =
    let random = SplitMix(int64 effort.Seed, int64 index)

    let (dimA, dimB as dims), k, real =
        (random.Next(2, 4), random.Next(2, 4)), random.Next(1, 5), random.Next 4 = 0

    let n = dimA * dimB
    let rank = random.Next(1, n + 1)

    let tiny () =
        Complex(10.0 ** (-6.0 * random.NextDouble()), 0.0)

    let factor =
        match index % 10 with
        | 0 -> Draw.ofRank real rank dims random
        | 1 -> Draw.separable real rank dims random
        | 2 -> Draw.nearBoundary real k dims random
        | 3 -> Draw.extendible real k dims random
        // Eigenvalues from 1 down to exactly 1e-12.
        | 4 ->
            Matrices
                .HaarIsometry(n, n, random, real)
                .MapIndexed(fun _ j z -> z * Complex(1e-6 ** (float j / float (n - 1)), 0.0))
        // Nearly a product state, in two ways.
        | 5 -> (Draw.separable real 1 dims random).Append(Draw.ofRank real rank dims random * tiny ())
        | 6 -> Draw.separable real 1 dims random + Draw.ofRank real 1 dims random * tiny ()
        | 7 when index % 20 = 7 ->
            if index % 100 = 7 then
                Matrices.Identity n
            else
                (Draw.ofRank real 2 (dimA, 1) random).KroneckerProduct(Draw.ofRank real 2 (1, dimB) random)
        | _ -> Draw.any real dims random

    BipartiteState.FromFactor(factor, dimA, dimB), k

[<Fact>]
let ``2000 seeded states of every kind reach width 1e-8 in every measure`` () =
    let shortfalls (index: int) =
        let state, k = draw index

        [| for measure in [ Measure.Eta; Measure.Global; Measure.White ] do
               let result = Robustness.Compute(measure, state, k, SolverOptions(Threads = 1))

               if not (result.Bounds.Width <= 1e-8 && result.Status = SolveStatus.Solved) then
                   $"state {index} of seed {effort.Seed}: {result}" |]

    Assert.Empty(Array.Parallel.collect shortfalls [| 0 .. 2000 * effort.Scale - 1 |])

// Rounds do not depend on the machine's speed. There are 22, and 30 if the blocks are first screened at 1e-4.
[<Fact>]
let ``a state at the boundary, which binds several blocks, takes few rounds of the large-k method`` () =
    let state, k = States.Random(3, 3, 2, 0), 8

    let noise =
        Robustness.White(state, k, SolverOptions(UseSubspaces = false)).Bounds.Middle

    let edge =
        BipartiteState.Mix(1.0 / (1.0 + noise), state, States.MaximallyMixed(3, 3))

    let rounds = ResizeArray()

    let result =
        Robustness.Absolute(
            edge,
            k,
            SolverOptions(
                Tolerance = 1e-7,
                Threads = 1,
                UseSubspaces = true,
                Progress = System.Action<Interval> rounds.Add
            )
        )

    Assert.Equal(Verdict.Extendible, result.Verdict)
    Assert.True(result.Blocks.Count > 2)
    Assert.InRange(rounds.Count, 1, 27)
