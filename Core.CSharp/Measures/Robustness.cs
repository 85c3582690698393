using Unextendibility.Noise;
using Unextendibility.Quantum;
using Unextendibility.Sets;

namespace Unextendibility.Measures;

/// <summary>The measures of k-unextendibility of Yao et al., arXiv:2510.24895. Each call solves a program.</summary>
public static class Robustness
{
    // The entries that a phase symmetry ignores may widen the bounds by this share of the tolerance.
    private const double AsymmetryShare = 0.1;

    /// <summary>η_k = log₂ min ‖M‖₁ over Hermitian M on A⊗B₁…B_k whose marginal on every AB_j is ρ.</summary>
    public static RobustnessResult Eta(BipartiteState state, int k, SolverOptions? options = null) =>
        Compute(Measure.Eta, state, k, options);

    /// <summary>The least s for which (ρ + s·σ)/(1 + s) and σ are both k-extendible.</summary>
    public static RobustnessResult Absolute(BipartiteState state, int k, SolverOptions? options = null) =>
        Compute(Measure.Absolute, state, k, options);

    /// <summary>The least s for which (ρ + s·σ)/(1 + s) is k-extendible for some state σ.</summary>
    public static RobustnessResult Global(BipartiteState state, int k, SolverOptions? options = null) =>
        Compute(Measure.Global, state, k, options);

    /// <summary>The least s for which (ρ + s·I/n)/(1 + s) is k-extendible.</summary>
    public static RobustnessResult White(BipartiteState state, int k, SolverOptions? options = null) =>
        Compute(Measure.White, state, k, options);

    /// <summary>Any of the measures, against the k-extendible states.</summary>
    /// <exception cref="LimitExceededException">The program is too large. The message gives the estimate.</exception>
    public static RobustnessResult Compute(
        Measure measure,
        BipartiteState state,
        int k,
        SolverOptions? options = null
    ) => Compute(measure, state, options is { Bosonic: true } ? StateSet.Bosonic(k) : StateSet.Extendible(k), options);

    /// <summary>The least s for which (ρ + s·σ)/(1 + s) lies in the set, with the noise σ that the measure names.</summary>
    /// <exception cref="LimitExceededException">The program is too large. The message gives the estimate.</exception>
    public static RobustnessResult Compute(
        Measure measure,
        BipartiteState state,
        StateSet set,
        SolverOptions? options = null
    ) => Compute(measure, new MultipartiteState(state), set, options);

    /// <summary>The same for any number of parties.</summary>
    /// <exception cref="LimitExceededException">The program is too large. The message gives the estimate.</exception>
    public static RobustnessResult Compute(
        Measure measure,
        MultipartiteState state,
        StateSet set,
        SolverOptions? options = null
    )
    {
        options ??= new();
        var (attempt, noise) = (new Attempt(options), NoiseModel.Of(measure));
        Validate(state, set, noise, options);
        void Solve()
        {
            var problem = attempt.Problem = new(Reduce(state, set, noise, options), set, noise);
            if (problem.Cone.Cuts.Count > 0)
                MemberMethod.Solve(problem, attempt);
            else if (
                problem.Cone.Space.Phases is null
                && (options.UseSubspaces ?? problem.Reduction.Cost.PrefersSubspaces)
            )
                SubspaceMethod.Solve(problem, attempt);
            else
                DirectMethod.Solve(problem, attempt);
        }

        attempt.Run(Solve, () => set.IsQuick(state.Dims));
        return Conclude(measure, state, set, attempt);
    }

    /// <summary>Throws what <c>Compute</c> would throw, without solving.</summary>
    /// <exception cref="LimitExceededException">The program is too large. The message gives the estimate.</exception>
    public static void Check(Measure measure, MultipartiteState state, StateSet set, SolverOptions? options = null)
    {
        var noise = NoiseModel.Of(measure);
        Validate(state, set, noise, options ??= new());
        if (set.Estimate(state.Dims, !state.LastCut.IsReal).Refusal is not null)
            Reduce(state, set, noise, options);
    }

    internal static Reduction Reduce(MultipartiteState state, StateSet set, NoiseModel noise, SolverOptions options) =>
        Reduction.Of(
            set,
            state.Dims,
            state.LastCut.Rho.ToRowMajorArray(),
            AsymmetryShare * options.Tolerance / (set.Repair * state.LastCut.Dimension),
            noise.IsLocallyInvariant && options.UseSubspaces is null ? options.UsePhases : false
        );

    private static void Validate(MultipartiteState state, StateSet set, NoiseModel noise, SolverOptions options)
    {
        set.Check(state.Dims, options);
        BadInputException.ThrowIf(
            set.IsPpt && !noise.IsLocallyInvariant,
            $"{noise.Measure} is not offered with PPT extensions."
        );
    }

    // An interrupted solve also gets the two bounds that need no program. They never make it count as solved.
    internal static RobustnessResult Conclude(Measure measure, MultipartiteState state, StateSet set, Attempt attempt)
    {
        var (lower, upper, noise) = (attempt.Lower, attempt.Upper, NoiseModel.Of(measure));
        var reduction = attempt.Problem?.Reduction;
        var status = attempt.StatusOf(noise.Width(new(lower?.Value ?? 0, upper?.Value ?? double.PositiveInfinity)));
        if (lower is null || upper is null || status == SolveStatus.Interrupted)
        {
            var rho = reduction?.Matrix ?? state.LastCut.Rho.ToRowMajorArray();
            var space = new Space(state.Dims, Reduction.IsComplex(rho));
            var plain = new Problem(new(space.AllStates, new(0), rho, reduction?.Frame), set, noise);
            var cheap = CheapWitness.Bound(plain, set);
            lower = lower?.Value >= cheap.Value ? lower : cheap;
            upper ??= Bounds.Upper(plain, [], []);
            double ceiling = noise.HoldsTheSet ? Math.Max(lower.Value, set.Ceiling(state.Dims)) : upper.Value;
            upper = upper with { Value = Math.Min(upper.Value, ceiling) };
        }

        return new(measure, state, set, status, attempt.Options.Tolerance, lower, upper, reduction?.Frame);
    }
}
