using System.Diagnostics;

namespace GraphSupOU.Cli.Tests;

/// <summary>The Slurm script, against an sbatch that only notes what it is given.</summary>
public class SlurmTests : ToolTests
{
    [Theory]
    [InlineData("", "")]
    [InlineData("--dependency=afterok:7 --array=1-4%2 --time=5", "--time=5 ")]
    [InlineData("--dependency afterok:7 -c 2 --array 1-4", "-c 2 ")]
    [InlineData("-d afterok:7 -a1-4 -A lab --deadline=noon", "-A lab --deadline=noon ")]
    [InlineData("--dep=singleton --arr 2 -Hd afterany:7 --account=lab", "-H --account=lab ")]
    public void A_users_dependency_and_array_reach_the_shards_and_not_the_merge(string given, string forMerge)
    {
        if (OperatingSystem.IsWindows())
            return;
        var sbatch = Folder.Write("bin/sbatch", "#!/bin/sh\necho \"[$SBATCH_ARRAY_INX] $*\" >>calls\ncat >/dev/null\necho '42;cluster'\n");
        File.SetUnixFileMode(sbatch, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        var options = given.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var start = new ProcessStartInfo("bash", [Repository.File("pipelines/slurm-study.sh"), "p.yaml", "out", "4", .. options])
        {
            WorkingDirectory = Folder.Root,
            RedirectStandardOutput = true,
            Environment =
            {
                ["PATH"] = $"{Folder["bin"]}:{Environment.GetEnvironmentVariable("PATH")}",
                ["SUPOU"] = "true",
                ["SBATCH_ARRAY_INX"] = "1-9",
            },
        };
        using var script = Process.Start(start);
        script.WaitForExit();
        Assert.Equal(0, script.ExitCode);
        var calls = File.ReadAllLines(Folder["calls"]);
        Assert.EndsWith($"--array=1-4 --output=out/shard-%A-%a.log {given}".TrimEnd(), calls[0]);
        Assert.StartsWith("[] ", calls[1]);
        Assert.EndsWith($"--output=out/merge-%j.log {forMerge}--dependency=afterok:42", calls[1]);
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData("SLURM_CPUS_ON_NODE=64", 64)]
    [InlineData("SLURM_CPUS_ON_NODE=64 SLURM_CPUS_PER_TASK=8", 8)]
    public void The_jobs_use_the_cores_that_they_were_given_and_log_to_a_folder_with_a_percent_sign(string slurm, int threads)
    {
        if (OperatingSystem.IsWindows())
            return;
        var sbatch = Folder.Write("bin/sbatch", $"#!/bin/sh\necho \"$*\" >>calls\nenv -i SLURM_ARRAY_TASK_ID=3 {slurm} /bin/bash\necho 42\n");
        var tool = Folder.Write("bin/supou", "#!/bin/sh\necho \"$*\" >>runs\n");
        foreach (var path in new[] { sbatch, tool })
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        using var script = Process.Start(
            new ProcessStartInfo("bash", [Repository.File("pipelines/slurm-study.sh"), "p.yaml", "5%a $x", "4", "--export=NONE"])
            {
                WorkingDirectory = Folder.Root,
                RedirectStandardOutput = true,
                Environment = { ["PATH"] = $"{Folder["bin"]}:{Environment.GetEnvironmentVariable("PATH")}" },
            }
        );
        script.WaitForExit();
        Assert.All(File.ReadAllLines(Folder["calls"]), call => Assert.Contains("--output=5%%a $x/", call));
        string[] runs =
        [
            "check p.yaml",
            $"run p.yaml --out 5%a $x --shard 3/4 --resume --threads {threads}",
            $"merge 5%a $x --pipeline p.yaml --threads {threads}",
        ];
        Assert.Equal(runs, File.ReadAllLines(Folder["runs"]));
    }
}
