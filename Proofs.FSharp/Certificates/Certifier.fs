/// Rounds the solver's answers to fractions that the checker accepts. A fault here can lose a proof, but not fake one.
module internal Unextendibility.Proofs.Certifier

open System.Numerics
open Unextendibility
open Unextendibility.LinearAlgebra
open Unextendibility.Measures

// The claimed bounds are rounded outward to multiples of the inverse of this, a digit past what is printed.
let private decimals = pown 10I 13

// The most weight that is dropped from the factors, to keep the file short. It costs n times as much in the bound.
let private mostDropped = 1e-10

// Rounding can push the witness over the edge, so it moves by these shares toward the middle of the feasible set.
let private inwardSteps = [ 1e-12; 1e-10; 1e-8; 1e-6; 1e-4 ]

// The multiples of I that are tried on an extension, should rounding break one of its conditions.
let private margins = 0.0 :: [ for power in -7 .. 1 -> pown 100.0 power ]

// Below this upper bound, it is worth trying to prove that the robustness is exactly 0.
let private nearlyZero = Rational.Of(1I, pown 10I 5)

// The weight of white noise that is taken out of a state before it is solved again, well above the solver's tolerance.
let private interiorMargin = 1e-6

let private times (x: float) (m: ComplexMatrix) : ComplexMatrix = m * Complex(x, 0.0)

// The same F·F†, less the lightest directions of all the pieces, whose weights add up to at most the budget.
let private compress (budget: float) (pieces: FloatBlock list) : FloatBlock list =
    let spectrum (piece: FloatBlock) =
        let struct (weights, directions) =
            Matrices.Eigen(piece.F.ConjugateTransposeThisAndMultiply piece.F)

        weights, directions

    let spectra = List.map spectrum pieces

    let lightestKept =
        let sorted =
            spectra |> Seq.collect fst |> Seq.map (max 0.0) |> Seq.sort |> Seq.toArray

        Seq.zip sorted (Seq.scan (+) 0.0 sorted |> Seq.tail)
        |> Seq.tryFind (fun (_, sum) -> sum > budget)
        |> Option.fold (fun _ (weight, _) -> weight) infinity

    [ for piece, (weights, directions) in List.zip pieces spectra do
          let kept =
              weights |> Seq.filter (fun weight -> weight >= lightestKept) |> Seq.length

          if kept > 0 then
              { piece with
                  F = piece.F * directions.SubMatrix(0, weights.Length, weights.Length - kept, kept) } ]

// The checker's bases are orthogonal but not normalised, so each row is scaled by a power of its squared length.
let private rescaled (norm: int -> Rational) (power: float) (piece: FloatBlock) : Block =
    let scales =
        piece.Places |> Array.map (fun g -> Floats.ofRational (norm g) ** power)

    { Diagrams = piece.Shape
      Rows = piece.Places
      Factor = Floats.round Floats.units (piece.F.MapIndexed(fun i _ z -> z * Complex(scales[i], 0.0))) }

let private toBlocks (dims: int list) (pieces: FloatBlock list) : Block list =
    [ for piece in pieces -> rescaled (Space.norm (Space.create dims piece.Shape)) -0.5 piece ]

// With seven digits, the checker sums the projectors in machine integers. That costs the bound about 1e-7 for each row,
// so it is done only where there are many terms and the bounds are far apart anyway.
let private toVectors (rows: int) (width: float) (terms: FloatVectors) : Vectors =
    let isLarge = float terms.Parts.Head.Head.ColumnCount * float (rows * rows) > 1e7
    let units = if isLarge && width > 1e-4 * float rows then 1e7 else Floats.units

    { Sides = terms.Split
      Summands = List.map (List.map (Floats.round units)) terms.Parts }

// The solver's pieces meet the conditions, but perhaps too narrowly to survive rounding. A little of I restores them.
let private withMargin (dims: int list) (factors: Factors) (margin: float) : Factors =
    let root = Floats.matrix 1 1 (fun _ _ -> Complex(sqrt margin, 0.0))

    let identity =
        [ for block in (if margin > 0.0 then factors.Blocks else []) do
              for g in block.Rows -> { Shape = block.Diagrams; Places = [| g |]; F = root } ]
        |> List.distinctBy _.Places

    { factors with Blocks = factors.Blocks @ toBlocks dims identity }

// The marginal of a block's identity is a multiple of I. So taking some off each block that can spare it leaves a
// member near ρ − ε·I, which is what proves a robustness of 0.
let private withoutIdentity (dims: int list) (weight: float) (pieces: FloatBlock list) : FloatBlock list =
    [ for shape, group in List.groupBy _.Shape pieces do
          let size = Space.size (Space.create dims shape)
          let share = weight / float size
          let grams = [ for piece in group -> piece.F.ConjugateTransposeAndMultiply piece.F ]

          let canSpare (gram: ComplexMatrix) =
              let struct (values, _) = Matrices.Eigen gram in values[0] > share

          if group |> List.sumBy _.Places.Length = size && List.forall canSpare grams then
              for piece, gram in List.zip group grams ->
                  { piece with F = Matrices.Spectral(gram, fun x -> sqrt (x - share)) }
          else
              yield! group ]

let private withUpper (proposal: Proposal) (subject: Subject) (proof: BoundProof) : BoundProof =
    let dims = List.map _.Dim proof.Parties

    // What an interior point keeps outside the optimum's support weighs about as much as the width. An extension
    // that must meet conditions can spare none of it.
    let budget =
        if subject.SetCone.Conditions.IsEmpty then min mostDropped (2.0 * proposal.Width) else 0.0

    let claim (positive: FloatBlock list) (negative: FloatBlock list) =
        let factors (pieces: FloatBlock list) (terms: FloatVectors list) =
            let all = List.map (toVectors proof.Rho.Rows proposal.Width) terms

            let products, others =
                all |> List.partition (fun v -> v.Summands.Length = 1 && v.Sides.Length = dims.Length)

            { Blocks = compress budget pieces |> toBlocks dims
              Products = products |> List.collect _.Summands.Head
              Vectors = others }

        let extension, noise =
            factors positive (fst proposal.Terms), factors negative (snd proposal.Terms)

        let attempt (margin: float) =
            let filled =
                { proof with
                    Extension = withMargin dims extension margin
                    Noise = withMargin dims noise margin }

            Checker.upper filled subject
            |> Option.map (fun upper -> { filled with Upper = Rational.up decimals upper })

        List.tryPick attempt margins
        |> Option.defaultWith (fun () -> invalidOp "The solver's blocks do not fit the checker's.")

    let plain = claim proposal.Positive proposal.Negative

    if plain.Upper = 0Q || plain.Upper > nearlyZero || proposal.Dual.IsSome then
        plain
    else
        // Without its noise the member misses by at most the bound. Twice that, on each of n rows, covers it.
        let weight = 2.0 * Floats.ofRational (Checker.drift proof plain.Upper)
        let inner = withoutIdentity dims weight proposal.Positive
        List.minBy _.Upper [ plain; claim inner [] ]

/// A witness and its multipliers in fractions, each further toward the middle of the feasible set.
let witnesses
    (model: NoiseModel)
    (set: Cone)
    (noise: Cone)
    (w: ComplexMatrix)
    (cuts: seq<Sets.CutPiece>)
    (realigning: Measures.Realignment option)
    : seq<Witness> =
    let centre = Floats.ofRational ((model.OnSet + model.OnNoise) / 2Q)

    let inward (step: float) =
        let multipliers (sign: int) (cone: Cone) =
            [ for z in cuts do
                  if z.Sign = sign then
                      let condition = cone.Conditions[z.J - 1]
                      let f = times (sqrt (1.0 - step)) z.Factor
                      rescaled condition.Norm 0.5 { Shape = condition.Label; Places = Array.ofSeq z.Rows; F = f } ]

        let moved =
            times (1.0 - step) w + times (centre * step) (Matrices.Identity w.RowCount)

        { W = Floats.round Floats.units (Matrices.HermitianPart moved)
          OnSet = multipliers 1 set
          OnNoise = multipliers -1 noise
          Realigned =
            realigning
            |> Option.map (fun test ->
                { Filters =
                    [ for f in [ test.FilterA; test.FilterB ] ->
                          Floats.round Floats.units (times ((1.0 - step) ** 0.25) f) ]
                  Contraction = Floats.round Floats.units test.Contraction }) }

    Seq.map inward inwardSteps

let private withLower (proposal: Proposal) (whole: Subject) (plain: BoundProof) : BoundProof =
    let proof =
        { plain with
            Corner =
                proposal.Projecting
                |> Option.map (fun (isometries, k) ->
                    { Isometries = List.map (Floats.round Floats.units) isometries; Level = k }) }

    for dual in Option.toList proposal.Dual do
        Limits.check proof.Set proof.Witnessed (Limits.splits (Floats.round Floats.units dual.Witness))

    let subject = Checker.witnessed proof whole |> Result.defaultWith invalidOp

    let claim (witness: Witness) =
        Checker.lower proof subject witness
        |> Option.map (fun lower -> { proof with Witness = Some witness; Lower = Rational.down decimals lower })

    proposal.Dual
    |> Option.bind (fun dual ->
        witnesses proof.Model subject.SetCone subject.NoiseCone dual.Witness dual.Cuts proposal.Realigning
        |> Seq.tryPick claim)
    |> Option.filter (fun witnessed -> witnessed.Lower > 0Q)
    |> Option.defaultValue plain

/// The tightest claim that a proposal proves about a rational state near the one that was solved.
let certify (rho: Matrix) (radius: Rational) (proposal: Proposal) : BoundProof =
    let proof =
        { Rho = rho
          Radius = radius
          Parties = proposal.Between
          Set = proposal.Against
          Model = proposal.Allowing
          Lower = 0Q
          Upper = 0Q
          Frame = List.map (Floats.round Floats.units) proposal.Bases
          Corner = None
          Witness = None
          Extension = Cone.noFactors
          Noise = Cone.noFactors }

    let subject = Checker.subject proof |> Result.defaultWith invalidOp
    Checker.withinLimits proof.Parties (fun () -> proof |> withLower proposal subject |> withUpper proposal subject)

/// Solves for a rational state, and certifies the result. Inside the set the upper bound is exactly 0.
let solveIn
    (options: SolverOptions)
    (measure: Measure)
    (set: Sets.StateSet)
    (dims: int list)
    (rho: Matrix)
    : BoundProof =
    Limits.check (Proposal.setOf set) (Proposal.partiesOf dims set) (Limits.splits rho)

    let solved (positive: Matrix) =
        let state =
            Quantum.MultipartiteState(
                Floats.toMatrix (Matrix.scale (1Q / Matrix.trace positive) positive),
                Array.ofList dims
            )

        Robustness.Compute(measure, state, set, options) |> Proposal.ofResult

    let proof = certify rho 0Q (solved rho)

    // ρ = (1 − m)·σ + m·I/n. If σ is in the set too, its extension proves the zero.
    let viaInnerState () =
        let inner =
            Matrix.shift (-(Floats.toRational interiorMargin) / Rational.ofInt rho.Rows) rho

        if Positivity.isDefinite inner.Rows id (Matrix.terms inner) then
            let proposal = solved inner

            let shrunk =
                [ for p in proposal.Positive -> { p with F = times (sqrt (1.0 - interiorMargin)) p.F } ]

            certify rho 0Q { proposal with Dual = None; Positive = shrunk; Negative = [] }
        else
            proof

    if proof.Witness.IsNone && 0Q < proof.Upper && proof.Upper <= nearlyZero then
        List.minBy _.Upper [ proof; viaInnerState () ]
    else
        proof

let private isAbout (set: StateSet) (model: NoiseModel) (parties: Party list) (rho: Matrix) (proof: BoundProof) : bool =
    proof.Set = set && proof.Model = model && proof.Parties = parties && proof.Rho = rho

/// The proof about just this measure, set and state, if there is one.
let findIn
    (proofs: seq<BoundProof>)
    (measure: Measure)
    (set: Sets.StateSet)
    (dims: int list)
    (rho: Matrix)
    : BoundProof option =
    proofs
    |> Seq.tryFind (isAbout (Proposal.setOf set) (Proposal.modelOf measure) (Proposal.partiesOf dims set) rho)

/// The proof about this state's white-noise robustness against a separable set, from whichever of its levels.
let findSeparable
    (proofs: seq<BoundProof>)
    (set: Sets.SeparableSet)
    (dims: int list)
    (rho: Matrix)
    : BoundProof option =
    proofs
    |> Seq.tryFind (fun proof ->
        List.map _.Dim proof.Parties = dims
        && isAbout (Proposal.separableSetOf set) NoiseModel.white proof.Parties rho proof)
