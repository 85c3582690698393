/// What separable, measure, show and check print and save for counts and values.
module Properties.DataCommandTests

open System.IO
open Unextendibility.Files
open Unextendibility.LinearAlgebra
open Xunit

[<Fact>]
let ``counts of a product state are undecided, although their likeliest state is entangled`` () =
    use scratch = new Scratch()

    let run =
        unext [ "separable"; measured "product.csv"; "--certificate"; scratch["c.json"] ]

    Assert.Equal(3, run.Code)

    for part in
        [ "undecided"
          "more shots"
          "is no bound"
          "Assumes independent shots of one state at one steady rate" ] do
        Assert.Contains(part, run.Out)

    Assert.False(File.Exists scratch["c.json"])
    let shown = unext [ "show"; measured "product.csv"; "--out"; scratch["rho.npy"] ]
    Assert.Matches(@"HD +488 +4\d\d\.\d", shown.Out)
    Assert.Contains("estimate", shown.Error)
    Assert.Equal("entangled", string (unext [ "separable"; scratch["rho.npy"]; "--json" ]).Json.["verdict"])

[<Fact>]
let ``measure gives a row for each k, and more confidence gives a lower bound`` () =
    let results (flags: string list) =
        (unext ([ "measure"; example; "-k"; "2,3"; "--json" ] @ flags)).Json["results"]

    let usual, surer = results [], results [ "--confidence"; "0.999999" ]
    Assert.Equal(("unextendible", 3), (string usual[0].["verdict"], usual[1].["k"].GetValue<int>()))
    Assert.Null(usual[0].["eta"].["upper"])
    Assert.InRange(number surer[1].["absolute"].["lower"], 0.1, number usual[1].["absolute"].["lower"] - 0.001)
    Assert.Contains(",unextendible,solved,", (unext [ "measure"; example; "-k"; "2"; "--csv" ]).Out)

[<Fact>]
let ``the saved witness shows the bound on the likeliest state`` () =
    use scratch = new Scratch()
    let run = unext [ "separable"; example; "--json"; "--witness"; scratch["w.npy"] ]
    unext [ "show"; example; "--out"; scratch["rho.npy"] ] |> ignore
    let w = StateFile.Open(scratch["w.npy"]).ReadHermitian().Matrix
    let value = Matrices.Inner(w, StateFile.Read(scratch["rho.npy"]).State.Matrix)
    Assert.InRange(value, number run.Json.["white"].["lower"], number run.Json["estimate"] + 1e-4)

[<Fact>]
let ``counts that fit no state are flagged beside the verdict`` () =
    let drifted = File.ReadAllText(measured "labels.csv").Replace("HD,1305", "HD,1705")
    let run = unextOn drifted [ "separable" ]
    Assert.Contains("(but no state fits)", run.Out)
    Assert.Contains("drift", run.Error)

[<Fact>]
let ``flags that do not apply are refused`` () =
    for part, args in
        [ "--confidence is for counts", [ "separable"; "bell"; "--confidence"; "0.9" ]
          "--margin is for", [ "separable"; example; "--margin"; "0.1" ]
          "not a state", [ "separable"; example; "--normalize" ]
          "--decomposition", [ "separable"; example; "--decomposition"; "d.npy" ]
          "not key", [ "measure"; example; "-k"; "2"; "--measure"; "key" ]
          "contradicts", [ "measure"; example; "-k"; "2"; "--dims"; "2x3" ]
          "only separable, measure and show", [ "range"; example; "-k"; "2" ] ] do
        refused part (unext args)

[<Fact>]
let ``a certificate states its premises, and proves the printed bound from them alone`` () =
    use scratch = new Scratch()

    let path, values =
        scratch["c.json"], scratch.Write("v.csv", "observable,value,margin\nXY,0.9,0.05\nYX,0.8,0")

    for args in
        [ [ "separable"; example ]
          [ "separable"; measured "bare.txt"; "--settings"; String.concat "," (words "HVDR" 2) ]
          [ "measure"; example; "-k"; "3"; "--measure"; "white,global" ]
          [ "measure"; values; "-k"; "2"; "--ppt"; "--measure"; "white,absolute" ] ] do
        let printed = (unext (args @ [ "--json"; "--certificate"; path ])).Json
        let result = if args.Head = "measure" then printed["results"].[0] else printed
        let claims = (unext [ "check"; path; "--json" ]).Json["data"].AsArray()
        Assert.Equal((if args.Head = "measure" then 2 else 1), claims.Count)

        for claim in claims do
            close 1e-8 (number result.[string claim["measure"]].["lower"]) (number claim["lower"])

    let text = (unext [ "check"; path ]).Out
    Assert.Matches(@"0\.849999999\d+ ≤ ⟨XY⟩ ≤ 0\.950000000\d+", text)
    Assert.Contains("does not prove that any measured state", text)
    refused "Leave --state out" (unext [ "check"; path; "--state"; "bell" ])
    let asVersion2 = File.ReadAllText(path).Replace("\"version\": 3", "\"version\": 2")
    refused "damaged" (unextOn asVersion2 [ "check" ])

// GHZ with the visibility v has the robustnesses 5v − 1 to the fully separable states, and 7v/3 − 1 to the biseparable
// ones. Two isotropic qutrits have 8v/5 − 1 to Schmidt number 2.
[<Fact>]
let ``counts and values show genuine entanglement and the Schmidt number, with certificates`` () =
    use scratch = new Scratch()
    let rho = noisy 0.8 (ghz 3)

    let counts =
        String.concat
            "\n"
            [ for s, o in List.allPairs (words "XYZ" 3) (words "01" 3) ->
                  $"{s},{o},{round (1e5 * chance rho (labelOf s o))}" ]

    let values = "XXX,0.8\nXYY,-0.8\nYXY,-0.8\nYYX,-0.8\nZZI,0.8\nIZZ,0.8\nZIZ,0.8"

    for path, flags, set, truth, short in
        [ scratch.Write("c.csv", counts), [ "--fully" ], "fully-separable", 3.0, 0.03
          scratch["c.csv"], [ "--genuine" ], "biseparable", 5.6 / 3.0 - 1.0, 0.01
          scratch.Write("v.csv", values), [ "--fully"; "--tolerance"; "1e-3" ], "fully-separable", 3.0, 1e-3
          scratch["v.csv"], [ "--genuine"; "--tolerance"; "1e-3" ], "biseparable", 5.6 / 3.0 - 1.0, 1e-3
          measured "qutrits.npz", [ "--schmidt-rank"; "2" ], "schmidt-rank-2", 0.28, 0.04 ] do
        let run =
            unext ([ "separable"; path; "--json"; "--certificate"; scratch["proof.json"] ] @ flags)

        Assert.Equal((0, "entangled", set), (run.Code, string run.Json["verdict"], string run.Json["set"]))
        Assert.InRange(number run.Json.["white"].["lower"], truth - short, truth)
        let claim = (unext [ "check"; scratch["proof.json"]; "--json" ]).Json["data"].[0]
        Assert.Equal(set, string claim["set"])
        close 1e-6 (number run.Json.["white"].["lower"]) (number claim["lower"])

    Assert.Contains(
        "genuinely entangled",
        (unext [ "separable"; scratch["c.csv"]; "--genuine"; "--measure"; "global,absolute" ]).Out
    )

    for path in [ scratch["c.csv"]; scratch["v.csv"] ] do
        let across = [ "separable"; path; "--side-b"; "2"; "--verdict-only" ]
        Assert.Contains("entangled across 1,3|2", (unext across).Out)
        Assert.Equal("1,3|2", string (unext (across @ [ "--json" ])).Json["cut"])

    refused "Every 2x2 state" (unext [ "separable"; example; "--schmidt-rank"; "2" ])
