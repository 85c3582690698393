namespace Unextendibility.Proofs

/// Low ≤ tr(Observable·ρ), and at most High if there is one.
[<RequireQualifiedAccess>]
type internal Premise = { Observable: Matrix; Low: Rational; High: Rational option }

/// The claim that every state which meets the premises has a robustness of at least Lower. The proof is a witness W, a
/// weight y for each premise, and a number Floor below W − Σ y·O.
[<RequireQualifiedAccess>]
type internal DataProof =
    { Premises: Premise list
      Parties: Party list
      Set: StateSet
      Model: NoiseModel
      Lower: Rational
      Witness: Witness
      Weights: Rational list
      Floor: Rational }

/// Proves a claim about every state that meets some premises. docs/checker.md gives the argument.
module internal DataChecker =
    /// W − Σ y·O.
    let remainder (proof: DataProof) : Matrix =
        List.fold2
            (fun rest (premise: Premise) y -> Matrix.subtract rest (Matrix.scale y premise.Observable))
            proof.Witness.W
            proof.Premises
            proof.Weights

    /// The bound that follows if the witness is feasible and Floor is below the remainder: tr Wρ ≥ Floor + Σ y·tr Oρ. None
    /// if a negative weight has no upper end to go with it.
    let lower (proof: DataProof) : Rational option =
        let least (premise: Premise) (y: Rational) =
            if y >= 0Q then Some(y * premise.Low) else premise.High |> Option.map ((*) y)

        List.map2 least proof.Premises proof.Weights
        |> List.fold (Option.map2 (+)) (Some proof.Floor)
        |> Option.map (fun value -> (value - proof.Model.OnSet) / (proof.Model.OnSet - proof.Model.OnNoise))

    let isAboveFloor (proof: DataProof) : bool =
        let shifted = Matrix.shift -proof.Floor (remainder proof)
        Positivity.isDefinite shifted.Rows id (Matrix.terms shifted)

    let private judge (proof: DataProof) (cone: Cone) : string option =
        let rows = Party.rows proof.Parties

        if not (proof.Premises |> List.forall (fun premise -> Matrix.isHermitian rows premise.Observable)) then
            Some "an observable is not a Hermitian matrix of these dimensions"
        elif
            not (Checker.isFeasible proof.Parties proof.Model cone (proof.Model.Cone proof.Parties cone) proof.Witness)
        then
            Some "the witness is not strictly feasible"
        elif not (isAboveFloor proof) then
            Some "the witness is not above the weighted observables and the floor"
        elif not (lower proof |> Option.exists (fun reached -> proof.Lower <= reached)) then
            Some "the weights do not reach the lower bound"
        else
            None

    /// None if the claim is proved, and otherwise why it is not.
    let objection (proof: DataProof) : string option =
        Checker.coneOf proof.Set proof.Parties false
        |> Result.map (fun cone -> Checker.withinLimits proof.Parties (fun () -> judge proof cone))
        |> Result.defaultWith Some
