#pragma once

// Names a plug-in that crashes, hangs or exits. The process then ends with status 1, since its
// memory can no longer be trusted; `forcebench run` gives each plug-in a process of its own.

#include <cfenv>
#include <exception>
#include <string>

namespace forcebench::plugin {

// A call into a plug-in. Only the main thread makes one, and they do not nest.
class Watch {
 public:
  // The activity reads as in "while computing forces".
  Watch(const std::string& subject, const char* activity, long limit_seconds);
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;
  ~Watch();

  // Ends the process, with "SUBJECT WHAT ACTIVITY".
  [[noreturn]] static void fail(const char* what);
};

// After a library is loaded: covers the destructors that it runs when the program ends.
void watch_exit();

// The control bits of the floating-point unit. glibc sets them far faster than a whole environment,
// which matters inside a timed call.
class FloatMode {
 public:
#if defined(FE_DFL_MODE)
  FloatMode() { fegetmode(&mode_); }
  void enter() const { fesetmode(&mode_); }
#else
  FloatMode() { std::fegetenv(&mode_); }
  void enter() const { std::fesetenv(&mode_); }
#endif

  // Runs a plug-in's code in this mode, and undoes whatever that does to the thread's.
  void run(const auto& code) const {
    const FloatMode before;
    enter();
    try {
      code();
    } catch (const std::exception& error) {
      Watch::fail((std::string("threw an exception (") + error.what() + ")").c_str());
    } catch (...) {
      Watch::fail("threw an exception");
    }
    before.enter();
  }

 private:
#if defined(FE_DFL_MODE)
  femode_t mode_{};
#else
  std::fenv_t mode_{};
#endif
};

}  // namespace forcebench::plugin
