using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Scenarios;

internal static class DampedCholesky
{
    // A pivot keeps at least this share of its diagonal entry.
    private const double LeastPivotShare = 1e-10;

    /// <summary>
    /// Solves a positive semidefinite system in place, from its lower triangle. A vanishing pivot is raised, which
    /// turns a direction without curvature into a long step that a limit then stops.
    /// </summary>
    public static void Solve(Span<double> matrix, Span<double> vector, double smallestPivot)
    {
        var count = vector.Length;

        // Each row of the factor is followed by its step of the forward substitution.
        for (var i = 0; i < count; i++)
        {
            var row = matrix.Slice(i * count, i + 1);
            for (var j = 0; j < i; j++)
            {
                row[j] = (row[j] - Vectors.Dot(row[..j], matrix.Slice(j * count, j))) / matrix[(j * count) + j];
            }

            var pivot = row[i] - Vectors.Dot(row[..i], row);
            var leastPivot = Math.Max(LeastPivotShare * row[i], smallestPivot);
            row[i] = Math.Sqrt(Math.Max(pivot, leastPivot));
            vector[i] = (vector[i] - Vectors.Dot(row[..i], vector)) / row[i];
        }

        // Back substitution.
        for (var i = count - 1; i >= 0; i--)
        {
            vector[i] /= matrix[(i * count) + i];
            Vectors.AddScaled(vector[..i], -vector[i], matrix.Slice(i * count, i));
        }
    }
}
