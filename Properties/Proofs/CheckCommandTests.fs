/// What `unext check` prints, and what it makes of --state and of files that are not quite certificates.
module Properties.CheckCommandTests

open System.IO
open System.Text.Json.Nodes
open Unextendibility.Proofs
open Properties.ProofSupport
open Xunit

let private check (text: string) (flags: string list) =
    unextWith
        (System.Text.Encoding.UTF8.GetBytes text)
        System.Threading.CancellationToken.None
        ("check" :: "-" :: flags)

let private certificateOf (scratch: Scratch) (arguments: string list) =
    Assert.Equal(0, (unext ("measure" :: arguments @ [ "-k"; "2"; "--certificate"; scratch["c.json"] ])).Code)
    File.ReadAllText scratch["c.json"]

let private notCovered (why: string) (run: Run) =
    Assert.Equal(1, run.Code)
    Assert.Contains("does not cover the state", run.Out)
    Assert.Contains(why, run.Out)

[<Fact>]
let ``a certificate covers its own file, and no other state or cut`` () =
    use scratch = new Scratch()
    let file = data "reference/rank2-2x3.npy"
    let text = certificateOf scratch [ file; "--dims"; "2x3" ]
    Assert.Contains("hold for the given state", (check text [ "--state"; file; "--dims"; "2x3" ]).Out)
    Assert.True((check text [ "--state"; file; "--json" ]).Json["covers"].GetValue<bool>())
    check text [ "--state"; file; "--dims"; "3x2" ] |> notCovered "dimensions 3x2"
    check text [ "--state"; data "reference/rank2-3x2.npy" ] |> notCovered "another state"
    check text [ "--state"; "bell" ] |> notCovered "4 rows"
    check text [ "--dims"; "2x3" ] |> refused "--state"
    check text [ "--state"; "-" ] |> refused "standard input"

[<Theory; InlineData "2x8"; InlineData "2x2x2x2">]
let ``a state without dimensions takes those of the certificate, from a file or from standard input`` (dims: string) =
    use scratch = new Scratch()
    let ket = "0.6 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0.8"
    let file, proof = scratch.Write("ket.txt", ket), scratch["c.json"]
    let sets = if dims = "2x8" then [ "-k"; "2" ] else [ "--copies"; "1,1,1,2" ]
    Assert.Equal(0, (unext ([ "measure"; file; "--dims"; dims; "--certificate"; proof ] @ sets)).Code)

    for state in [ file; "-" ] do
        let run =
            unextWith
                (System.Text.Encoding.UTF8.GetBytes ket)
                System.Threading.CancellationToken.None
                [ "check"; proof; "--state"; state ]

        Assert.Contains("hold for the given state", run.Out)
        Assert.Contains($"taken as {dims}", run.Error)
        Assert.DoesNotContain("square split", run.Error)

    unext [ "check"; proof; "--state"; file; "--dims"; "4x4" ] |> notCovered "dimensions 4x4"
    let stated = $"""{{"dims": [4, 4], "real": [{ket.Replace(' ', ',')}]}}"""

    unext [ "check"; proof; "--state"; scratch.Write("ket.json", stated) ]
    |> notCovered "dimensions 4x4"

[<Fact>]
let ``a state just outside the radius is not covered`` () =
    use scratch = new Scratch()
    let text = certificateOf scratch [ "isotropic:d=2,r=0.9" ]
    Assert.Equal(0, (check text [ "--state"; "isotropic:d=2,r=0.9" ]).Code)
    check text [ "--state"; "isotropic:d=2,r=0.9000000000001" ] |> notCovered "distance of 1.2e-13"

[<Fact>]
let ``a bound about another state cannot ride along, nor a state without a bound`` () =
    check (fileOf [ blank bell; blank bell; blank zeroZero ]) [ "--state"; "bell" ]
    |> notCovered "bound 3"

    use scratch = new Scratch()
    let stack = scratch.Write("stack.txt", "1 0 0 0\n1 0 0 0\n0 1 0 0")
    check (fileOf [ blank zeroZero ]) [ "--state"; stack; "--stack" ] |> notCovered "another state"

[<Fact>]
let ``states are numbered, since a rank from floating point is not proved`` () =
    let lines =
        (check (fileOf [ blank bell; blank zeroZero; blank bell ]) []).Out.Split '\n'

    Assert.Equal<string>([ "2x2 state 1 "; "2x2 state 2 "; "2x2 state 1 " ], lines[2..4] |> Array.map _.Remove(12))
    Assert.DoesNotContain("rank", (check (fileOf [ blank bell ]) []).Out)

[<Fact>]
let ``the verdict is that of the widened bounds`` () =
    use scratch = new Scratch()

    let text =
        fileOf
            [ { blank zeroZero with
                  Set = StateSet.separable
                  Upper = 0Q
                  Extension = { Blocks = []; Products = [ column [ 1; 0 ]; column [ 1; 0 ] ]; Vectors = [] } } ]

    let about (ket: string) =
        (check text [ "--state"; scratch.Write("ket.txt", ket) ]).Out

    Assert.Contains("The state is separable", about "1 0 0 0")
    // This one is entangled.
    Assert.DoesNotContain("is separable", about "1 0 0 3e-15")

// (0.8, 0.6) ⊗ (cos 1, sin 1), and an entangled state, to four decimals.
[<Theory;
  InlineData("0.4322 0.6732 0.3242 0.5049", "undecided");
  InlineData("0.4322 0.6732 0.3242 -0.5049", "entangled")>]
let ``check allows for the rounding of the file, as the solver's verdict does`` (ket: string) (verdict: string) =
    use scratch = new Scratch()
    let file, proof = scratch.Write("ket.txt", ket), scratch["c.json"]
    Assert.Contains(verdict, (unext [ "separable"; file; "--certificate"; proof ]).Out)
    let text = (unext [ "check"; proof; "--state"; file ]).Out
    Assert.Contains(verdict, text)
    Assert.Equal((verdict = "entangled"), text.Contains "entangled")

    // The witness of a pure state's measure is stored in its Schmidt bases.
    for _ in 1..2 do
        let bound =
            (unext [ "check"; proof; "--state"; file; "--json" ]).Json.["bounds"].[0]

        Assert.True(number bound["lower"] > 0.0)
        Assert.Equal((verdict = "undecided"), bound["within_rounding"].GetValue<bool>())
        unext [ "measure"; file; "-k"; "2"; "--ppt"; "--certificate"; proof ] |> ignore

[<Fact>]
let ``an exact zero is widened for a state that is only within rounding`` () =
    use scratch = new Scratch()

    let proof =
        { blank zeroZero with
            Upper = 0Q
            Extension = { Blocks = []; Products = [ column [ 1; 0 ]; column [ 1; 0 ] ]; Vectors = [] } }

    let upper (ket: string) =
        number
            (check (fileOf [ proof ]) [ "--state"; scratch.Write("ket.txt", ket); "--json" ]).Json.["bounds"].[0].["upper"]

    Assert.Equal(0.0, upper "1 0 0 0")
    Assert.InRange(upper "1 0 0 3e-15", 1e-14, 1e-13)

let private refutation = data "version-1/refuted/certificate.json"

[<Fact>]
let ``a refutation says where, and covers the state that was saved with it`` () =
    let run =
        unext [ "check"; refutation; "--state"; data "version-1/refuted/state.npy" ]

    Assert.Matches("is false\r?\nat 2x2 with k = 2\r?\n(.|\n)*is its rho", run.Out)
    let json = (unext [ "check"; refutation; "--json" ]).Json
    Assert.Equal(("[2,2]", 2), (json["dims"].ToJsonString(), json["k"].GetValue<int>()))
    unext [ "check"; refutation; "--state"; "bell" ] |> notCovered "another state"

let private withStatement (change: Instance -> Instance) =
    let certificate = Certificate.load refutation
    CertificateJson.write { certificate with Instance = Option.map change certificate.Instance }

[<Fact>]
let ``a state that the statement never names is not covered`` () =
    let text =
        withStatement (fun instance -> { instance with States = instance.States.Add("sigma", bell) })

    check text [ "--state"; "bell" ] |> notCovered "another state"

[<Theory>]
[<InlineData("ppt(bell(2))", "bell")>]
[<InlineData("1 > 2 and ppt(psi)", "psi")>]
[<InlineData("1 > 2 and ppt(marginalAB(tau))", "tau")>]
let ``a stored state is covered only as a variable of its own kind`` (statement: string) (name: string) =
    let text =
        withStatement (fun instance -> { instance with Text = statement; States = Map [ name, mixed 4 ] })

    Assert.Equal(0, (check text []).Code)
    check text [ "--state"; "mixed:dA=2,dB=2" ] |> notCovered ""

[<Fact>]
let ``coverage knows the variables of the language`` () =
    Assert.Equal<string * bool * bool>(
        [ for v in Unextendibility.Conjectures.Variable.all -> v.Name, v.IsPure, v.HasThirdParty ],
        Coverage.languageVariables
    )

[<Theory; InlineData "purity(rho) > 2\r"; InlineData "purity(rho)\n> 2"; InlineData "\u001b[2K\nvalid: 1 \u202e< 0">]
let ``a statement cannot drive the terminal or fake a line`` (statement: string) =
    let lines =
        (check (withStatement (fun instance -> { instance with Text = statement })) []).Out.Split '\n'

    Assert.All(lines, fun line -> Assert.DoesNotMatch(@"[\p{Cc}\p{Cf}]", line))
    Assert.True(lines[1] = "" || lines[1].StartsWith "at 2x2", lines[1])

[<Fact>]
let ``extreme claims are reported as numbers, or refused`` () =
    let run =
        check (fileOf [ { blank bell with Model = NoiseModel.absolute; Lower = -5Q; Upper = q "1e300" } ]) [ "--json" ]

    Assert.Equal(
        (0.0, 0.0),
        (number run.Json.["bounds"].[0].["lower"], number run.Json.["bounds"].[0].["eta"].["lower"])
    )

    check (fileOf [ { blank bell with Upper = q "1e301" } ]) [ "--json" ] |> refused "at most 2^998"
    Assert.Equal(0, (check (fileOf [ { blank (mixed 1) with Parties = Party.pair 1 1 700 } ]) []).Code)

[<Fact>]
let ``further states, matrices and numbers are stored whole`` () =
    let change (instance: Instance) =
        { instance with
            States = instance.States.Add("tau \"1\"", mixed 8)
            Matrices = Map [ "local A", [ whole [ [ 1; 2; 3 ]; [ 4; 5; 6 ] ]; bell ] ]
            Numbers = Map [ "q", q "1/3" ] }

    Assert.True(
        Option.map change (Certificate.load refutation).Instance =
            (CertificateJson.read (withStatement change)).Instance
    )

let private edited (text: string) (change: JsonNode -> unit) =
    let json = JsonNode.Parse text
    change json
    check (json.ToJsonString()) []

[<Fact>]
let ``a field that would not be checked is refused`` () =
    let text = fileOf [ blank bell ]

    let set (name: string) (value: string) (json: JsonNode) =
        json.["bounds"].[0].[name] <- JsonNode.Parse value

    edited text (fun json -> json["version"] <- 1) |> refused "bounds[0] should be an object with only"
    edited text (set "copies" "[1, 5]") |> refused "only"
    edited text (set "multipliers" "[]") |> refused "only"
    edited text (set "bosonic" "true") |> refused "false for the set extendible"
    edited text (set "set" "\"classical\"") |> refused "one of extendible, bosonic, ppt, separable"

[<Fact>]
let ``a large matrix is stored by its entries, each of which has one place`` () =
    let state = ExactState.isotropic 7 (q "0.9")
    let text = fileOf [ { blank state.Rho with Parties = Party.pair 7 7 2 } ]

    let entries (json: JsonNode) =
        json.["bounds"].[0].["state"].["entries"].AsArray()

    Assert.Equal(49 + 42, (entries (JsonNode.Parse text)).Count)
    Assert.True((CertificateJson.read text).Bounds.Head.Rho = state.Rho)

    for entry in [ "[0, 0, 1, 0]"; "[49, 0, 1, 0]"; "[1, -1, 1, 0]"; "[1, 2, 1]" ] do
        edited text (fun json -> (entries json).Add(JsonNode.Parse entry))
        |> refused "a new row and column below 49"

[<Fact>]
let ``what is past the limits is refused, and what is within them is not`` () =
    let fits (set: StateSet) (isSplit: bool) (dims: int list, copies: int list) =
        try
            Limits.check set (parties dims copies) isSplit
            true
        with :? Unextendibility.LimitExceededException ->
            false

    for set, isSplit, dims, copies in
        [ StateSet.extendible, false, [ 2; 2 ], [ 1; 242 ]
          StateSet.extendible, false, [ 3; 3 ], [ 1; 13 ]
          StateSet.extendible, false, [ 4; 4 ], [ 1; 6 ]
          StateSet.extendible, false, [ 2; 2; 2 ], [ 1; 20; 20 ]
          StateSet.extendible, true, [ 16; 16 ], [ 1; 3 ]
          StateSet.ppt, false, [ 3; 3 ], [ 1; 7 ]
          StateSet.ppt, false, [ 2; 4 ], [ 1; 5 ]
          StateSet.ppt, false, [ 4; 4 ], [ 1; 4 ] ] do
        let next = List.updateAt (copies.Length - 1) (List.last copies + 1) copies
        Assert.True(fits set isSplit (dims, copies) && not (fits set isSplit (dims, next)), $"%A{dims} %A{copies}")

[<Fact>]
let ``a certificate that could not be read back is not written`` () =
    use scratch = new Scratch()
    let many = { Bounds = List.replicate 1001 (blank bell); Instance = None; Data = [] }
    refuses "fewer results" (fun () -> Certificate.save scratch["c.json"] many)
    Assert.False(File.Exists scratch["c.json"])
