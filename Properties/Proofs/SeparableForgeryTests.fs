/// For each condition that the separable sets add to the checker, a certificate that breaks that one alone.
module Properties.SeparableForgeryTests

open Unextendibility.Proofs
open Properties.ProofSupport
open Xunit

let private set (name: string) =
    StateSet.all |> List.find (fun set -> set.Name = name)

let private state (ket: Matrix) =
    let gram = Matrix.product ket (Matrix.adjoint ket)
    Matrix.scale (1Q / Matrix.trace gram) gram

let private on (name: string) (dims: int list) (rho: Matrix) =
    { blank rho with
        Set = set name
        Model = NoiseModel.white
        Parties = parties dims [ for _ in dims -> 1 ] }

let private made (vectors: Vectors list) (proof: BoundProof) =
    { proof with Extension = { Cone.noFactors with Vectors = vectors } }

let private zero = column [ 1; 0 ]
let private one = column [ 0; 1 ]

// 3/5·|00⟩ + 4/5·|11⟩, as the state of the first and the last of three qubits.
let private pair = Matrix.scale (q "1/5") (column [ 3; 0; 0; 4 ])
let private outerPair = state (column [ 3; 0; 0; 0; 0; 4; 0; 0 ])

let private acrossMiddle =
    { Sides = [ [ 0; 2 ]; [ 1 ] ]; Summands = [ [ pair; zero ] ] }

let private qubits = [ 2; 2; 2 ]

[<Fact>]
let ``a biseparable member is one product across a true cut, with its factors on their own parties`` () =
    let proof = on "biseparable" qubits outerPair
    accepted { made [ acrossMiddle ] proof with Upper = 0Q }

    rejected
        "reach the upper bound"
        { made [ { acrossMiddle with Sides = [ [ 0; 1 ]; [ 2 ] ] } ] proof with
            Upper = 1Q }

    let ghz = column [ 1; 0; 0; 0; 0; 0; 0; 1 ]

    for forged in
        [ { Sides = [ [ 0; 1; 2 ] ]; Summands = [ [ ghz ] ] }
          { Sides = [ [ 0; 1; 2 ]; [] ]; Summands = [ [ ghz; column [ 1 ] ] ] }
          { acrossMiddle with Summands = [ [ pair; zero ]; [ pair; one ] ] }
          { acrossMiddle with Sides = [ [ 0; 1 ]; [ 1 ] ] }
          { acrossMiddle with Summands = [ [ zero; pair ] ] }
          { acrossMiddle with Summands = [ [ pair; whole [ [ 1; 1 ]; [ 0; 0 ] ] ] ] } ] do
        noMember (made [ forged ] proof)
        noMember (made [ acrossMiddle; acrossMiddle; forged ] proof)

    noMember
        { proof with
            Extension = blocks [ block [ [ 1 ]; [ 1 ]; [ 1 ] ] (Matrix.identity 8) ] }

[<Fact>]
let ``no other set takes vectors that are entangled`` () =
    for name in [ "fully-separable"; "ppt"; "ppt-mixture"; "extendible" ] do
        noMember (made [ acrossMiddle ] (on name qubits outerPair))

    let identity = blocks [ block [ [ 1 ]; [ 1 ]; [ 1 ] ] (Matrix.identity 8) ]
    accepted { on "ppt" qubits outerPair with Extension = identity }
    noMember { on "fully-separable" qubits outerPair with Extension = identity }

[<Fact>]
let ``a member of Schmidt rank r has at most r products of the two parties`` () =
    let ket (i: int) (x: string) =
        Matrix.scale (q x) (column [ for j in 0..2 -> if i = j then 1 else 0 ])

    let summand (i: int) (x: string) = [ ket i x; ket i "1" ]

    let two =
        { Sides = [ [ 0 ]; [ 1 ] ]; Summands = [ summand 0 "3/5"; summand 1 "4/5" ] }

    let proof =
        on "schmidt-rank-2" [ 3; 3 ] (state (column [ 3; 0; 0; 0; 4; 0; 0; 0; 0 ]))

    accepted { made [ two ] proof with Upper = 0Q }
    noMember (made [ { two with Summands = summand 2 "1" :: two.Summands } ] proof)

    noMember (
        made
            [ { Sides = [ [ 0; 1 ] ]
                Summands = [ [ column [ 1; 0; 0; 0; 1; 0; 0; 0; 1 ] ] ] } ]
            proof
    )

    noMember (
        made
            [ { two with
                  Summands = [ summand 0 "1"; [ column [ 1; 0; 0; 0; 1; 0; 0; 0; 1 ]; column [ 1 ] ] ] } ]
            proof
    )

[<Fact>]
let ``the new sets are defined only for their own parties`` () =
    rejected "not defined" (on "schmidt-rank-2" qubits outerPair)

    for name in [ "biseparable"; "schmidt-rank-2" ] do
        rejected "not defined" { on name [ 2; 2 ] bell with Parties = Party.pair 2 2 2 }

// 2Φ − I on two of three qubits is at most 0 on the states that are PPT across a cut between those two.
[<Theory; InlineData(0, 1); InlineData(0, 2); InlineData(1, 2)>]
let ``a witness of genuine entanglement must hold across every cut`` (first: int) (second: int) =
    let bit (party: int) = 4 >>> party
    let other = bit (3 - first - second)

    let kets (entry: int -> int) =
        Matrix.init 8 2 1I (fun i j ->
            Gaussian.Of(bigint (if i &&& other = j * other then entry (i &&& ~~~other) else 0)))

    let phi = kets (fun i -> if i = 0 || i = bit first + bit second then 1 else 0)

    let singlet =
        kets (fun i ->
            if i = bit first then 1
            elif i = bit second then -1
            else 0)

    let twice = Matrix.product phi (Matrix.adjoint phi)
    let cuts = Transpose.all (parties qubits [ 1; 1; 1 ])

    let between =
        [ for mask, cut in List.zip [ 1..3 ] cuts do
              if (mask &&& bit first = 0) <> (mask &&& bit second = 0) then
                  block cut.Label singlet ]

    let claim (name: string) (multipliers: Block list) =
        { on name qubits (state phi) with
            Lower = q "0.9"
            Witness =
                Some
                    { W = affine "1" twice "-1.001"
                      OnSet = multipliers
                      OnNoise = []
                      Realigned = None } }

    accepted (claim "fully-separable" [ between.Head ])
    infeasible (claim "biseparable" [ between.Head ])
    infeasible (claim "biseparable" between)

[<Fact>]
let ``a part of a PPT mixture must be PPT across its own cut, and product vectors count once`` () =
    // The pair on the first and the last qubit is a product across the second cut, and entangled across the first.
    let part (cut: int) =
        let ket = column [ 3; 0; 0; 0; 0; 4; 0; 0 ]

        blocks
            [ for f in [ ket; Matrix.identity 8 ] ->
                  { block [ [ 1 ]; [ 1 ]; [ 1 ] ] f with Rows = Array.init 8 ((+) (8 * cut)) } ]

    let proof = { on "ppt-mixture" qubits outerPair with Upper = 1000Q }
    accepted { proof with Extension = part 1 }

    for cut in [ -1; 0; 2; 3 ] do
        noMember { proof with Extension = part cut }

    let product = on "ppt-mixture" qubits (state (column [ 1; 0; 0; 0; 0; 0; 0; 0 ]))

    accepted
        { product with
            Upper = 0Q
            Extension = { Cone.noFactors with Products = [ zero; zero; zero ] } }

// Ψ = Σ |ii⟩⟨jj| realigns to I, and is at most r on the states of Schmidt number r.
let private psi = Matrix.scale 3Q (ExactState.isotropic 3 1Q).Rho

let private realigned (name: string) (w: Matrix) (test: Realignment) =
    { on name [ 3; 3 ] (Matrix.scale (q "1/3") psi) with
        Witness = Some { W = w; OnSet = []; OnNoise = []; Realigned = Some test } }

let private plain =
    { Filters = [ Matrix.identity 3; Matrix.identity 3 ]
      Contraction = Matrix.scale (q "0.999") psi }

[<Fact>]
let ``realignment gives a level only with a Hermitian contraction, and only for its own Schmidt number`` () =
    let w = affine "0.999" psi "-1.001"
    realigned "separable" w plain |> lowerIsBetween "1.99" "2"

    infeasible (
        realigned "separable" (affine "1.001" psi "-1.001") { plain with Contraction = Matrix.scale (q "1.001") psi }
    )

    infeasible (
        realigned
            "separable"
            w
            { plain with
                Contraction = Matrix.add plain.Contraction (Matrix.ofTerms 9 [ 2, 1, q "0.00001", 0Q ]) }
    )

    infeasible (realigned "separable" w { plain with Filters = [ Matrix.identity 1; Matrix.identity 9 ] })

    for name in [ "ppt"; "extendible"; "fully-separable"; "schmidt-rank-2" ] do
        infeasible (realigned name w plain)

    let half = Matrix.scale (q "0.7") (Matrix.identity 3)
    let twice = affine "0.48951" psi "-0.981"

    realigned "schmidt-rank-2" twice { plain with Filters = [ half; Matrix.identity 3 ] }
    |> lowerIsBetween "0.48" "0.49"

[<Fact>]
let ``a filter acts as F†·X·F on its own party`` () =
    let shift = whole [ [ 0; 1; 0 ]; [ 0; 0; 1 ]; [ 1; 0; 0 ] ]

    for filters in [ [ shift; Matrix.identity 3 ]; [ Matrix.identity 3; shift ] ] do
        let f = List.reduce Matrix.kronecker filters

        let w =
            Matrix.product (Matrix.adjoint f) (Matrix.product (affine "0.999" psi "-1.001") f)

        accepted (realigned "separable" w { plain with Filters = filters })
        infeasible (realigned "separable" w { plain with Filters = List.rev filters })

[<Fact>]
let ``the reduction criterion has the set's own rank`` () =
    // The multiplier Ψ/c² of (r·σ_A ⊗ I − σ)/(3r + 1) stands for (r·I − Ψ)/(7c²) at r = 2.
    let z = block [ [ 1 ] ] (column [ 1; 0; 0; 0; 1; 0; 0; 0; 1 ])

    let claim (below: string) =
        { on "schmidt-rank-2" [ 3; 3 ] (mixed 9) with
            Witness =
                Some
                    { W = Matrix.scale (q "1/7") (affine "1" psi below)
                      OnSet = [ z ]
                      OnNoise = []
                      Realigned = None } }

    accepted (claim "-2.001")
    infeasible (claim "-1.999")

// Half of a Bell pair on the directions 1 and 2 of a 3x4 state, and half of |00⟩.
let private lying =
    [ whole [ [ 0; 0 ]; [ 1; 0 ]; [ 0; 1 ] ]; whole [ [ 0; 0 ]; [ 1; 0 ]; [ 0; 1 ]; [ 0; 0 ] ] ]

// The witness is OnSet·I − t·(singlet)^Γ less a margin, with the t that nearly reaches OnNoise. (singlet)^Γ = I/2 − Φ.
let private cornered (model: NoiseModel) =
    let m = List.reduce Matrix.kronecker lying

    let rho =
        Matrix.product m (Matrix.product bell (Matrix.adjoint m))
        |> Matrix.add (Matrix.ofTerms 12 [ 0, 0, 1Q, 0Q ])
        |> Matrix.scale (q "1/2")

    let root = if model = NoiseModel.white then q "1.4" else q "0.99"

    let w =
        affine "1" bell "-0.5" |> Matrix.scale (2Q * root * root) |> Matrix.shift (model.OnSet - q "0.001")

    let z =
        block (Transpose.all (Party.pair 2 2 1)).Head.Label (Matrix.scale root (column [ 0; 1; -1; 0 ]))

    { on "separable" [ 3; 4 ] rho with
        Model = model
        Corner = Some { Isometries = lying; Level = 1 }
        Witness = Some { W = w; OnSet = [ z ]; OnNoise = []; Realigned = None } }

let private projecting (isometries: Matrix list) (proof: BoundProof) =
    { proof with Corner = Some { Isometries = isometries; Level = 1 } }

[<Fact>]
let ``a corner's bound counts its weight, and the share of the noise that reaches it`` () =
    // The corner has the weight 1/2, and a third of white noise.
    cornered NoiseModel.white |> lowerIsBetween "2.938" "2.939"
    cornered NoiseModel.anyState |> lowerIsBetween "0.489" "0.49"
    infeasible { cornered NoiseModel.white with Corner = None }

    // A matrix that is too long would raise the weight, and pays more than that for its distance from an isometry.
    cornered NoiseModel.white
    |> projecting [ Matrix.scale (q "1.01") lying[0]; lying[1] ]
    |> fun proof -> rejected "reach the lower bound" { proof with Lower = q "2.938" }

[<Fact>]
let ``a corner must fit, and serves only a set and a noise that a projection keeps`` () =
    let honest = cornered NoiseModel.white

    for isometries in
        [ List.rev lying
          [ lying[0] ]
          [ Matrix.adjoint (Matrix.product lying[1] (Matrix.adjoint lying[0])); lying[1] ] ] do
        rejected "corner does not fit" (projecting isometries honest)

    rejected "at least 1" { honest with Corner = Some { Isometries = lying; Level = 0 } }

    for name in [ "ppt"; "extendible"; "schmidt-reduction-2" ] do
        rejected "allows no corner" { honest with Set = set name }

    let other = { NoiseModel.white with IsBasisFree = false }
    Assert.Contains("allows no corner", (Checker.objection { honest with Model = other }).Value)

[<Fact>]
let ``a certificate has version 3 only if it needs it, and version 2 has none of its fields or sets`` () =
    Assert.Contains("\"version\": 2", fileOf [ on "separable" [ 2; 2 ] bell ])

    for proof in [ realigned "separable" psi plain; cornered NoiseModel.white; on "biseparable" qubits outerPair ] do
        let text = fileOf [ blank bell; proof ]
        Assert.Contains("\"version\": 3", text)
        refuses "bounds" (fun () -> CertificateJson.read (text.Replace("\"version\": 3", "\"version\": 2")))
