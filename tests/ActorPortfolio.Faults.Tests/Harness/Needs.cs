using System.Globalization;
using System.Reflection;
using Xunit.Sdk;

namespace ActorPortfolio.Faults.Tests;

/// <summary>What a test needs beyond Linux.</summary>
[Flags]
public enum Needs
{
    None = 0,
    Postgres = 1,
    Namespaces = 2,
    Compose = 4,
}

internal static class Requirements
{
    private static readonly Lazy<bool> HasNamespaces = new(() =>
    {
        try
        {
            Tool.Run("unshare", "--net", "--mount", "true");
            return Tool.Exists("ip") && Tool.Exists("tc") && Tool.Exists("nft");
        }
        catch (InvalidOperationException)
        {
            return false;
        }
    });

    /// <summary>Null where the test must run. Under CI it always must, so that a missing tool fails.</summary>
    public static string? ReasonToSkip(Needs needs) =>
        Repository.IsCi ? null
        : !OperatingSystem.IsLinux() || !Tool.Exists("setpriv") ? "Needs Linux and util-linux."
        : needs.HasFlag(Needs.Namespaces) && !HasNamespaces.Value ? "Needs root, iproute2 and nftables."
        : needs.HasFlag(Needs.Compose) && !Tool.Exists("docker-compose") ? "Needs Debian's docker-compose package."
        : needs.HasFlag(Needs.Postgres) ? PostgresServer.ReasonToSkip
        : null;
}

[AttributeUsage(AttributeTargets.Method)]
public sealed class SystemFactAttribute : FactAttribute
{
    public SystemFactAttribute(Needs needs = Needs.None) => Skip = Requirements.ReasonToSkip(needs);
}

[AttributeUsage(AttributeTargets.Method)]
public sealed class SystemTheoryAttribute : TheoryAttribute
{
    public SystemTheoryAttribute(Needs needs = Needs.None) => Skip = Requirements.ReasonToSkip(needs);
}

/// <summary>A fact that takes minutes and wants the machine to itself, so it runs only when asked for.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class MeasurementAttribute : FactAttribute
{
    public MeasurementAttribute(Needs needs = Needs.None) =>
        Skip = Environment.GetEnvironmentVariable("FAULTS_MEASURE") == "1" ? Requirements.ReasonToSkip(needs) : "A measurement: set FAULTS_MEASURE=1.";
}

/// <summary>Seed 1, or those of <c>FAULTS_SEEDS</c>, such as <c>7</c> or <c>1-6</c>.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class SeedsAttribute : DataAttribute
{
    public override IEnumerable<object[]> GetData(MethodInfo testMethod)
    {
        var ends = Array.ConvertAll((Environment.GetEnvironmentVariable("FAULTS_SEEDS") ?? "1").Split('-'), end => int.Parse(end, CultureInfo.InvariantCulture));
        return Enumerable.Range(ends[0], ends[^1] - ends[0] + 1).Select(seed => new object[] { seed });
    }
}
