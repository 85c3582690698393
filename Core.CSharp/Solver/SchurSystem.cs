using Unextendibility.LinearAlgebra;

namespace Unextendibility.Solver;

/// <summary>The Schur complement of a program whose unknowns are free.</summary>
internal sealed class SchurSystem(Arena arena, int unknowns) : NewtonSystem
{
    private readonly TiledCholesky factor = new(arena, unknowns, unknowns);

    public override bool TryFactor(Team team)
    {
        team.Run(
            0,
            static (_, pair, work) =>
            {
                var (x, slackInverse) = pair.Linearise();
                pair.Constraint.AddSchur(x, slackInverse, work);
            },
            static work =>
            {
                work.Kronecker?.Flush(work.Schur);
                work.Bosonic?.Flush(work.Schur);
            }
        );
        var total = team.Workspaces[0].Schur;
        foreach (var other in team.Workspaces.AsSpan(1))
        {
            total.SetSum(1, total, 1, other.Schur);
            other.Schur.Clear();
        }

        bool factored = false;
        for (double shift = LeastShift; !factored && shift < MostShift && !team.IsStopped; shift *= 10)
            factored = factor.TryFactor(total, shift, FloorOf(total), team.Settings.Threads, team.Settings.Stop);
        total.Clear();
        return factored;
    }

    public override void Solve(double[] right, double[] solution)
    {
        right.CopyTo(solution, 0);
        factor.Forward(solution);
        factor.Backward(solution);
    }

    public override void Reduce(double[] right) { }
}
