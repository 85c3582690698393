using Unextendibility.LinearAlgebra;

namespace Unextendibility.Solver;

/// <summary>The linear system for a step in y. It is singular where the optimum is not unique, so it is regularised.</summary>
internal abstract class NewtonSystem
{
    // The diagonal grows by a fraction of itself, from about its own rounding up to where the step would be useless.
    public const double LeastShift = 1e-15,
        MostShift = 1e-4;

    // A diagonal entry counts as at least this fraction of the mean, so that a zero one is shifted too.
    private const double DiagonalFloor = 1e-3;

    /// <summary>Forms and factors the system at the team's iterate. False if rounding or cancellation prevents it.</summary>
    public abstract bool TryFactor(Team team);

    public abstract void Solve(double[] right, double[] solution);

    /// <summary>Removes from a right side what the multipliers of the equations on y account for.</summary>
    public abstract void Reduce(double[] right);

    protected static double FloorOf(in Mat matrix) => DiagonalFloor * matrix.Trace() / Math.Max(1, matrix.Rows);
}
