namespace ActorPortfolio.Faults.Tests;

/// <summary>Scripts in place of what a test host lacks: systemd, SSH, a package mirror and the postgres image.</summary>
internal static class StandIns
{
    public const string Folder = "/usr/local/stand-ins";
    public const string SystemPath = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

    /// <summary>An empty environment, but for what finds the stand-ins and .NET.</summary>
    public static string[] Environment { get; } =
        ["env", "-i", $"PATH={Folder}:{SystemPath}", "HOME=/root", "DOTNET_ROOT=" + System.Environment.GetEnvironmentVariable("DOTNET_ROOT")];

    public static void Install(Machine machine) =>
        machine.Mount(Path.Combine(Repository.Root, "tests", "ActorPortfolio.Faults.Tests", "Deployment", "stand-ins"), Folder, readOnly: true);
}
