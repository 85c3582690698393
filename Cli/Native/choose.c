// The file holds the program twice, each with a runtime of its own: for AVX-512 and for AVX2. The linker sends the call
// of main here, before either has started. DOTNET_EnableAVX512=0 chooses the second, as it does under the JIT.
#include <stdlib.h>
#include <string.h>

int __real_main(int count, char **arguments);
int baseline_main(int count, char **arguments);
void widen_variables(void);

// The five extensions of x86-64-v4. Each test also asks whether the operating system saves the wide registers.
static int has_avx512(void) {
  return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
         __builtin_cpu_supports("avx512cd") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
}

int __wrap_main(int count, char **arguments) {
  const char *setting = getenv("DOTNET_EnableAVX512");
  if ((setting != NULL && strcmp(setting, "0") == 0) || !has_avx512())
    return baseline_main(count, arguments);
  widen_variables();
  return __real_main(count, arguments);
}
