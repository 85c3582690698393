/// What a plan hands back beside its bounds.
module Properties.MeasurementPlanTests

open Unextendibility.Files
open Unextendibility.Measures
open Unextendibility.Sets
open Xunit

let private absolute = Quantity.Of Measure.Absolute

let private plan (keepsResults: bool) (keep: System.Action<RobustnessResult>) =
    MeasurementPlan(
        [| StateSet.Extendible 2 |],
        [| absolute |],
        SolverOptions(),
        KeepsResults = keepsResults,
        Keep = keep
    )

let private hasExtension (result: RobustnessResult) =
    let marginal =
        Unextendibility.Quantum.Operators.PartialTrace(result.Expand(), [| 2; 2; 2 |], 0, 1)

    sameMatrix 1e-7 result.State.Matrix marginal

// Nine states, so that they are solved side by side.
let private kets () =
    let rows = [ for i in 1..9 -> $"1 {i} -1 2" ]

    StateFile.Open(
        System.Text.Encoding.UTF8.GetBytes(String.concat "\n" rows),
        ReadOptions(Stack = true, Normalize = true)
    )

[<Fact>]
let ``a result that is kept has its extension, and the same bounds as one that is not`` () =
    let state, kept = kets().Read 0, ResizeArray<RobustnessResult>()
    let bare, keeping = (plan false null).Run(state)[0], plan true null
    (plan false (System.Action<RobustnessResult> kept.Add)).Run state |> ignore
    kept.AddRange(keeping.Run(state).[0].Results)
    Assert.All(kept, fun result -> Assert.Equal(bare[absolute], result.Bounds))
    kept.AddRange(keeping.Run(kets ()) |> Seq.collect _.Results |> Seq.collect _.Results)
    Assert.Equal(11, kept.Count)
    Assert.All(kept, hasExtension)
