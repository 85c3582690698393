namespace Unextendibility.Solver;

/// <summary>Where Mehrotra's corrector aims, and how far it goes. The reach is the predictor's step, at most 1.</summary>
internal static class StepRules
{
    /// <summary>No step is longer than 1, so a longer way to the boundary than this does not matter.</summary>
    public const double MostReach = 1.2;

    // The gap shrinks by at most this factor in a step, which keeps the iterate near the central path.
    private const double MostProgress = 1e-3;

    // The corrector aims at this power of the predictor's progress. Mehrotra's 3 took 7% more iterations here.
    private const double CentringPower = 1.5;

    // A step goes this fraction of the way to the boundary, and up to the second more where the predictor went far.
    private const double StepFraction = 0.85,
        StepBonus = 0.148;

    /// <summary>The gap to aim at, from the present one and that after the predictor.</summary>
    public static double Target(double gap, double predicted, double reach, double leastGap)
    {
        double centring = Math.Pow(Math.Clamp(predicted / gap, 0, 1), Math.Max(1, CentringPower * reach * reach));
        return Math.Max(Math.Max(centring, MostProgress) * gap, Math.Min(leastGap, gap / 2));
    }

    /// <summary>The share of the way to the boundary.</summary>
    public static double Fraction(double reach) => StepFraction + StepBonus * reach;
}
