namespace ActorPortfolio.Testing;

/// <summary>Where the checkout and the real market data beside it are.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    public static bool IsCi => Environment.GetEnvironmentVariable("CI") is "true" or "1";

    /// <summary>Null where a test on the shared data must run. Under CI it always must, so that missing data fails.</summary>
    public static string? ReasonToSkipSharedData =>
        IsCi || Directory.Exists(Shared("data")) ? null : "Needs the market data in ../shared/data.";

    /// <summary>A path inside <c>../shared</c>, such as <c>data/sp500-daily.csv</c>.</summary>
    public static string Shared(string path) => Path.GetFullPath(Path.Combine(Root, "..", "shared", path));

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "ActorPortfolio.sln")))
        {
            folder = folder.Parent;
        }

        return folder?.FullName ?? throw new InvalidOperationException("Tests and benchmarks run from inside the checkout.");
    }
}
