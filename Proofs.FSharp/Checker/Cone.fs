namespace Unextendibility.Proofs

/// A positive operator in factors. Products has a matrix for each party, or none: column j of each makes up the j-th
/// product vector, and the projectors on those vectors are added to the blocks. So are those on any further Vectors,
/// which only some sets allow.
type internal Factors = { Blocks: Block list; Products: Matrix list; Vectors: Vectors list }

/// The multiples of a convex set of states, known by two operations.
[<NoEquality; NoComparison>]
type internal Cone =
    {
        /// Given W, a level u and multipliers: true only if tr(Wσ) ≤ u for every state σ of the set.
        IsLevel: Matrix -> Rational -> Block list -> bool
        /// The operator that the factors make up, or None unless that surely lies in the cone.
        Member: Factors -> Matrix option
        /// What the multipliers belong to, in the order of the solver's maps.
        Conditions: Condition list
        /// Some r if the set is that of all states of Schmidt number at most r. Realignment and corners then serve too.
        SchmidtNumber: int option
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Cone =
    let noFactors: Factors = { Blocks = []; Products = []; Vectors = [] }

    /// Every choice of one item from each list.
    let choices (lists: list<'T list>) : list<'T list> =
        List.foldBack (fun heads tails -> List.allPairs heads tails |> List.map List.Cons) lists [ [] ]

    /// The Young diagrams of a party's copies.
    let diagrams (bosonic: bool) (party: Party) : seq<int list> =
        Representation.diagrams party.Copies (if bosonic then 1 else party.Dim)

    // A sum of product projectors lies in every set.
    let private products (parties: Party list) (vectors: Matrix list) : seq<Summand> option =
        if vectors.IsEmpty then
            Some Seq.empty
        else
            Vectors.projectors parties (Vectors.products vectors)

    // Whether L(W) + extra ≺ level·I on the space.
    let private isBelow (space: Space) (w: Summand[]) (level: Rational) (extra: seq<Summand>) : bool =
        let size = Space.size space
        let diagonal = Seq.init size (fun g -> g, g, level * Space.norm space g, 0Q)
        let form = Seq.append (Space.lift space w) extra
        Positivity.isDefinite size (Space.order space) (Seq.append diagonal (Summand.negate form))

    /// The states with an extension in which every choice of one copy of each party has that marginal.
    let extendible (bosonic: bool) (parties: Party list) : Cone =
        let each = [ for party in parties -> List.ofSeq (diagrams bosonic party) ]
        let space = Space.create (List.map _.Dim parties)
        let all = choices each

        let isComplete =
            bosonic
            || List.forall2 (fun party -> Representation.areComplete party.Dim party.Copies) parties each

        let isAllowed (block: Block) =
            List.contains block.Diagrams all && Block.fits (Space.size (space block.Diagrams)) block

        { IsLevel =
            fun w level multipliers ->
                let terms = Matrix.terms w

                isComplete
                && multipliers.IsEmpty
                && Array.ofList all |> Array.Parallel.forall (fun shape -> isBelow (space shape) terms level [])
          Member =
            fun factors ->
                let marginals =
                    factors.Blocks |> Seq.collect (fun block -> Space.marginal (space block.Diagrams) block)

                products parties factors.Products
                |> Option.filter (fun _ -> factors.Vectors.IsEmpty && List.forall isAllowed factors.Blocks)
                |> Option.map (Seq.append marginals >> Matrix.ofTerms (Party.rows parties))
          Conditions = []
          SchmidtNumber = None }

    /// The states with a bosonic extension X that has T_j(X) ⪰ 0 for each condition. For Z_j ⪰ 0, such an X gives
    /// tr(L(W)·X) ≤ tr((L(W) + Σ_j T_j*(Z_j))·X).
    let constrained (conditions: Condition list) (parties: Party list) : Cone =
        let bosonic = extendible true parties

        let conditionOf (z: Block) =
            conditions |> List.tryFind (fun c -> c.Label = z.Diagrams && Block.fits c.Size z)

        let meetsAll (blocks: Block list) =
            let x = blocks |> Seq.collect Block.terms |> Summand.collect

            blocks.IsEmpty
            || Array.ofList conditions
               |> Array.Parallel.forall (fun c -> Positivity.isDefinite c.Size id (c.Apply x))

        { IsLevel =
            fun w level multipliers ->
                let extra =
                    multipliers |> Seq.collect (fun z -> (conditionOf z).Value.Adjoint(Block.terms z))

                List.forall (conditionOf >> Option.isSome) multipliers
                && isBelow (Space.symmetric parties) (Matrix.terms w) level extra
          Member = fun factors -> bosonic.Member factors |> Option.filter (fun _ -> meetsAll factors.Blocks)
          Conditions = conditions
          SchmidtNumber = None }

    /// The states with a bosonic extension that stays positive under every partial transpose.
    let ppt (parties: Party list) : Cone =
        constrained (Transpose.all parties) parties

    /// The sums of one member of each cone, for parties of one copy. A level must hold on all of them. The rows of cone
    /// number c are numbered from c·n on.
    let mixtures (parties: Party list) (cones: Cone list) : Cone =
        let n = Party.rows parties

        let owns (cone: Cone) (z: Block) =
            cone.Conditions |> List.exists (fun condition -> condition.Label = z.Diagrams)

        // A block goes to the cone of its first row, which then finds any row that is not its own out of range.
        let share (factors: Factors) (c: int) (cone: Cone) =
            let own (block: Block) =
                (Array.tryHead block.Rows |> Option.defaultValue 0) / n |> max 0 |> min (cones.Length - 1) = c

            cone.Member
                { (if c = 0 then factors else noFactors) with
                    Blocks =
                        [ for block in List.filter own factors.Blocks ->
                              { block with Rows = block.Rows |> Array.map (fun g -> g - c * n) } ] }

        { IsLevel =
            fun w level multipliers ->
                cones |> List.forall (fun cone -> cone.IsLevel w level (List.filter (owns cone) multipliers))
          Member = fun factors -> cones |> List.mapi (share factors) |> List.reduce (Option.map2 Matrix.add)
          Conditions = List.collect _.Conditions cones
          SchmidtNumber = None }
