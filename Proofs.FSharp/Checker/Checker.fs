namespace Unextendibility.Proofs

/// A density matrix on A⊗B, with index a·d_B + b.
type internal ExactState = { DimA: int; DimB: int; Rho: Matrix }

/// W, with the multipliers that show its level on the set and on the noise. Realigned is one more for the set.
type internal Witness =
    { W: Matrix
      OnSet: Block list
      OnNoise: Block list
      Realigned: Realignment option }

/// A smaller state M†ρM, for a nearly isometric M_i for each of two parties, and how many copies of B its witness takes.
type internal Corner = { Isometries: Matrix list; Level: int }

/// The claim that the robustness of every state within Radius of Rho, in Frobenius norm, lies in [Lower, Upper]. The
/// witness and the factors are for Rho in the local bases that are the columns of Frame, if there is one. With a
/// Corner, the witness is for that instead.
type internal BoundProof =
    { Rho: Matrix
      Radius: Rational
      Parties: Party list
      Set: StateSet
      Model: NoiseModel
      Lower: Rational
      Upper: Rational
      Frame: Matrix list
      Corner: Corner option
      Witness: Witness option
      Extension: Factors
      Noise: Factors }

    /// The parties that the witness is for.
    member this.Witnessed: Party list =
        match this.Corner with
        | Some { Isometries = [ a; b ]; Level = k } -> Party.pair a.Columns b.Columns k
        | _ -> this.Parties

    /// The state, with the last party as B.
    member this.State: ExactState =
        let dimB = (List.last this.Parties).Dim
        { DimA = this.Rho.Rows / dimB; DimB = dimB; Rho = this.Rho }

/// What a proof is about: a matrix within Error, in Frobenius norm, of the state turned by local unitaries or
/// projected by local isometries. At most Share of the trace of any noise reaches it.
[<NoEquality; NoComparison>]
type internal Subject =
    { Turned: Matrix
      Error: Rational
      Share: Rational
      SetCone: Cone
      NoiseCone: Cone }

/// Proves a bound from its witness and its factors. docs/checker.md gives the argument.
module internal Checker =
    let private isDensity (rows: int) (rho: Matrix) : bool =
        Matrix.isHermitian rows rho
        && Matrix.trace rho = 1Q
        && (Positivity.isDefinite rows id (Matrix.terms rho) || Positivity.isSemidefinite rho)

    let isState (state: ExactState) : bool =
        state.DimA >= 1
        && state.DimB >= 1
        && int64 state.DimA * int64 state.DimB = int64 state.Rho.Rows
        && isDensity state.Rho.Rows state.Rho

    /// c·‖Δ‖_F·I + Δ is separable for c = 2^(m/2 − 1), with m ≥ 2 parties (Gurvits and Barnum, arXiv:quant-ph/0302102).
    let repair (parties: Party list) : Rational =
        snd (Rational.sqrt (pown 2Q (parties.Length - 2)))

    /// How far a robustness can move when the state moves so far.
    let drift (proof: BoundProof) (distance: Rational) : Rational =
        proof.Model.Price proof.Parties * repair proof.Parties * distance

    // M†ρM. Each M_i is within ε_i = ‖M_i†M_i − I‖ of an isometry, so M†ρM is within Π(1 + ε_i)² − 1 of a turned state.
    let private turn (rho: Matrix) (frame: Matrix list) : Matrix * Rational =
        let step (x: Matrix, before: int, growth: Rational) (m: Matrix) =
            let left =
                [ Matrix.identity before; Matrix.adjoint m; Matrix.identity (x.Rows / before / m.Rows) ]
                |> List.reduce Matrix.kronecker

            let epsilon = Matrix.product (Matrix.adjoint m) m |> Matrix.shift -1Q |> Matrix.norm
            Matrix.product left (Matrix.adjoint (Matrix.product left x)), before * m.Columns, growth * (1Q + epsilon)

        let turned, _, growth = List.fold step (rho, 1, 1Q) frame
        turned, growth * growth - 1Q

    /// The set's cone, or why these parties have none. The matrices split if they have a phase symmetry.
    let coneOf (set: StateSet) (parties: Party list) (isSplit: bool) : Result<Cone, string> =
        if parties.Length < 2 || parties |> List.exists (fun party -> party.Dim < 1 || party.Copies < 1) then
            Error "there must be at least two parties, and k and the dimensions must be at least 1"
        else
            Limits.check set parties isSplit

            match set.Cone parties with
            | None -> Error $"the set \"{set.Name}\" is not defined for {Limits.describe parties}"
            | Some cone -> Ok cone

    let private seenThrough
        (proof: BoundProof)
        (parties: Party list)
        (frame: Matrix list)
        (share: Rational)
        (cone: Cone)
        : Subject =
        let turned, error = turn proof.Rho frame

        { Turned = turned
          Error = error
          Share = share
          SetCone = cone
          NoiseCone = proof.Model.Cone parties cone }

    let private splits (proof: BoundProof) : bool =
        proof.Witness |> Option.forall (fun w -> w.W.Rows <> w.W.Columns || Limits.splits w.W)

    /// What the factors are tested against, or why the claim is not one.
    let subject (proof: BoundProof) : Result<Subject, string> =
        let parties = proof.Parties
        let shapes = [ for m in proof.Frame -> m.Rows, m.Columns ]

        coneOf proof.Set parties (splits proof)
        |> Result.bind (fun cone ->
            if proof.Radius < 0Q then
                Error "the radius must be at least 0"
            elif not (isDensity (Party.rows parties) proof.Rho) then
                Error "the matrix is not a state of these dimensions"
            elif not shapes.IsEmpty && shapes <> [ for party in parties -> party.Dim, party.Dim ] then
                Error "the frame does not fit the dimensions"
            elif not shapes.IsEmpty && not proof.Model.IsBasisFree then
                Error "this noise allows no frame"
            else
                Ok(seenThrough proof parties proof.Frame 1Q cone))

    /// The most of a noise's trace that lies in the corner. None unless a local projection is known to take the noise to
    /// a multiple of the same noise.
    let share (proof: BoundProof) : Rational option =
        [ NoiseModel.absolute, 1Q
          NoiseModel.anyState, 1Q
          NoiseModel.white, Rational.ofInt (Party.rows proof.Witnessed) / Rational.ofInt proof.Rho.Rows ]
        |> List.tryFind (fst >> (=) proof.Model)
        |> Option.map snd

    /// What the witness is tested against: the same, or the corner. A local projection raises no Schmidt number.
    let witnessed (proof: BoundProof) (whole: Subject) : Result<Subject, string> =
        let fits (corner: Corner) =
            [ for m in corner.Isometries -> m.Rows ] = List.map _.Dim proof.Parties
            && corner.Isometries |> List.forall (fun m -> m.Columns <= m.Rows)

        match proof.Corner, share proof with
        | None, _ -> Ok whole
        | Some corner, _ when not (fits corner) -> Error "the corner does not fit the dimensions"
        | Some corner, Some part when whole.SetCone.SchmidtNumber.IsSome ->
            coneOf proof.Set proof.Witnessed (splits proof)
            |> Result.map (seenThrough proof proof.Witnessed corner.Isometries part)
        | Some _, _ -> Error "this set or this noise allows no corner"

    /// Whether W is below the model's level on the set, and above its level on the noise.
    let isFeasible (parties: Party list) (model: NoiseModel) (set: Cone) (noise: Cone) (witness: Witness) : bool =
        // W + Z has no lower a level than W, if Z is at least 0 on the set.
        let raised () =
            match witness.Realigned, set.SchmidtNumber with
            | None, _ -> Some witness.W
            | Some test, Some r -> Realignment.operator r parties test |> Option.map (Matrix.add witness.W)
            | Some _, None -> None

        Matrix.isHermitian (Party.rows parties) witness.W
        && noise.IsLevel (Matrix.scale -1Q witness.W) -model.OnNoise witness.OnNoise
        && raised () |> Option.exists (fun w -> set.IsLevel w model.OnSet witness.OnSet)

    /// The lower bound that a witness proves within the radius, or None if it is not strictly feasible.
    let lower (proof: BoundProof) (subject: Subject) (witness: Witness) : Rational option =
        let w, model = witness.W, proof.Model

        let least (x: Matrix) =
            Matrix.inner x subject.Turned - Matrix.norm x * subject.Error

        if isFeasible proof.Witnessed model subject.SetCone subject.NoiseCone witness then
            // A corner's trace is below 1.
            let excess =
                if proof.Corner.IsSome then least (Matrix.shift -model.OnSet w) else least w - model.OnSet

            Some(excess / subject.Share / (model.OnSet - model.OnNoise) - drift proof proof.Radius)
        else
            None

    /// The upper bound within the radius, or None if the factors are not members. With Δ = ρ + N − P, for any t,
    /// ρ + N + s·I = P + (t + s)·I + (Δ − t·I) is in the set once t + s ≥ c·‖Δ − t·I‖_F. If s ≤ 0 will do and there is no
    /// noise, the robustness is exactly 0.
    let upper (proof: BoundProof) (subject: Subject) : Rational option =
        let bound (extension: Matrix) (noise: Matrix) =
            let miss = Matrix.subtract (Matrix.add subject.Turned noise) extension

            let lacking (t: Rational) =
                repair proof.Parties * (Matrix.norm (Matrix.shift -t miss) + proof.Radius + subject.Error) - t

            let s = min (lacking 0Q) (lacking (Matrix.trace miss / Rational.ofInt miss.Rows))
            Matrix.trace noise + proof.Model.Price proof.Parties * max 0Q s

        Option.map2 bound (subject.SetCone.Member proof.Extension) (subject.NoiseCone.Member proof.Noise)

    let private judge (proof: BoundProof) (subject: Subject) (ofWitness: Subject) : string option =
        match proof.Witness |> Option.map (lower proof ofWitness) |> Option.defaultValue (Some 0Q) with
        | None -> Some "the witness is not strictly feasible"
        | Some low ->
            match upper proof subject with
            | None -> Some "a primal block does not fit the measure, the set, k or the dimensions"
            | Some _ when proof.Lower > max 0Q low -> Some "the witness does not reach the lower bound"
            | Some high when proof.Upper < high -> Some "the primal blocks do not reach the upper bound"
            | Some _ -> None

    /// Turns an elimination that is too long, on whichever thread, into a refusal.
    let withinLimits (parties: Party list) (work: unit -> 'T) : 'T =
        try
            work ()
        with error when (error.GetBaseException() :? Positivity.TooDenseException) ->
            raise (Limits.tooLarge parties)

    /// None if the claim is proved, and otherwise why it is not.
    let objection (proof: BoundProof) : string option =
        withinLimits proof.Parties (fun () ->
            subject proof
            |> Result.bind (fun whole -> witnessed proof whole |> Result.map (judge proof whole))
            |> Result.defaultWith Some)
