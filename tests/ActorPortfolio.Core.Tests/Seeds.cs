namespace ActorPortfolio.Core.Tests;

internal static class Seeds
{
    /// <summary>Set this variable to try more problems than a quick run does.</summary>
    public static int Repeats =>
        int.TryParse(Environment.GetEnvironmentVariable("ACTORPORTFOLIO_TEST_REPEATS"), out var repeats) ? repeats : 1;

    /// <summary>So many seeds, times <see cref="Repeats"/>.</summary>
    public static IEnumerable<int> Repeated(int count) => Enumerable.Range(1, count * Repeats);
}
