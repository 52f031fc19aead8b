namespace ActorPortfolio.Statistics;

internal static class Holm
{
    /// <summary>
    /// Holm's step-down correction, which keeps the chance of any false finding in a family at the level asked for.
    /// </summary>
    /// <param name="pValues">The tests that were made.</param>
    /// <param name="familySize">All the tests that they were chosen from; those not made count as p = 1.</param>
    public static double[] Adjust(IReadOnlyList<double> pValues, long familySize)
    {
        var adjusted = new double[pValues.Count];
        var previous = 0.0;
        var testsLeft = familySize;
        foreach (var test in Enumerable.Range(0, pValues.Count).OrderBy(test => pValues[test]))
        {
            adjusted[test] = Math.Min(1, Math.Max(previous, testsLeft * pValues[test]));
            previous = adjusted[test];
            testsLeft--;
        }

        return adjusted;
    }
}
