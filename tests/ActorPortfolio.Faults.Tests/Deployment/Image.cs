using System.Text.Json;

namespace ActorPortfolio.Faults.Tests;

/// <summary>The last stage of docker/Dockerfile, carried out on a machine's own disk. An instruction that it does not know fails.</summary>
internal sealed class Image
{
    public Image(Machine machine)
    {
        foreach (var (instruction, rest) in Instructions[(Instructions.FindLastIndex(one => one.Name == "FROM") + 1)..])
        {
            var words = rest.Split(' ');
            switch (instruction)
            {
                case "COPY" when words[0] == "--from=build":
                    machine.Mount(Path.GetDirectoryName(Bench.Program)!, words[2], readOnly: true);
                    break;
                case "COPY":
                    Directory.CreateDirectory(machine.PathOf(words[1]));
                    Tool.Run("cp", "-r", Path.Combine(Repository.Root, words[0] + (words[0].EndsWith('/') ? "." : "")), machine.PathOf(words[1]));
                    break;
                case "RUN":
                    machine.Run("sh", "-c", rest);
                    break;
                case "ENV":
                    Environment.AddRange(words.Select(word => word.Replace("$PATH", StandIns.SystemPath, StringComparison.Ordinal)));
                    break;
                case "USER":
                    User = rest;
                    break;
                case "WORKDIR":
                    Folder = rest;
                    break;
                case "HEALTHCHECK":
                    HealthCheck = ListIn(rest);
                    break;
                case "ENTRYPOINT":
                    Entrypoint = ListIn(rest);
                    break;
                case "CMD":
                    Command = ListIn(rest);
                    break;
                default:
                    Assert.Equal("EXPOSE", instruction);
                    break;
            }
        }
    }

    public static List<(string Name, string Arguments)> Instructions { get; } = [.. File.ReadLines(Path.Combine(Repository.Root, "docker", "Dockerfile"))
        .Where(line => line is [not '#', ..]).Select(line => line.Split(' ', 2)).Select(parts => (parts[0], parts[1]))];

    public List<string> Environment { get; } = [];

    public string User { get; } = "0:0";

    public string Folder { get; } = "/";

    public string[] Entrypoint { get; } = [];

    public string[] Command { get; } = [];

    public string[] HealthCheck { get; } = [];

    private static string[] ListIn(string text) => JsonSerializer.Deserialize<string[]>(text[text.IndexOf('[', StringComparison.Ordinal)..])!;
}
