using System.Reflection;

[assembly: AssemblyTitle("RelayBcFirmware device tests")]
[assembly: AssemblyVersion("1.2.0.0")]
