find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

add_library(faults MODULE preload/faults.cpp)
target_link_libraries(faults PRIVATE ${CMAKE_DL_LIBS})

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.cpp)
list(FILTER test_sources EXCLUDE REGEX "/tests/(preload|fuzz|tools)/[^/]*$")
add_executable(hjsolve_tests ${test_sources})
group_by_folder(hjsolve_tests)
target_include_directories(hjsolve_tests PRIVATE .)
set(test_paths HJSOLVE_ROOT="${PROJECT_SOURCE_DIR}" HJSOLVE_PROGRAM="$<TARGET_FILE:hjsolve>"
  HJSOLVE_FAULTS="$<TARGET_FILE:faults>")
target_compile_definitions(hjsolve_tests PRIVATE ${test_paths})
# Optimising the tests' own code would take longer than it saves.
target_compile_options(hjsolve_tests PRIVATE -O1)
target_link_libraries(hjsolve_tests
  PRIVATE hjsolve_library hjsolve_api hjsolve::deal_ii hjsolve::dependencies GTest::gmock_main rapidcheck)
add_dependencies(hjsolve_tests hjsolve faults)

# scripts/compare-release reads the small problems from it.
add_executable(list_problems
  tools/list_problems.cpp support/files.cpp support/problems.cpp support/settings.cpp)
set_target_properties(list_problems PROPERTIES UNITY_BUILD OFF)
target_include_directories(list_problems PRIVATE .)
target_compile_definitions(list_problems PRIVATE ${test_paths})
target_link_libraries(list_problems PRIVATE hjsolve_library)

# scripts/campaign runs it. It is built only then, since it repeats a part of the tests.
add_executable(run_campaign EXCLUDE_FROM_ALL tools/run_campaign.cpp
  campaign/closed_forms.cpp campaign/judge.cpp campaign/searches.cpp campaign/trial.cpp
  campaign/whole_equation.cpp
  support/files.cpp support/meshes.cpp support/settings.cpp)
set_target_properties(run_campaign PROPERTIES UNITY_BUILD OFF)
target_include_directories(run_campaign PRIVATE .)
target_compile_definitions(run_campaign PRIVATE ${test_paths})
target_compile_options(run_campaign PRIVATE -O1)
target_link_libraries(run_campaign PRIVATE hjsolve_library)

# These are projects of their own. Here they get the compiler's warnings and the lint.
add_library(other_projects OBJECT fuzz/parsers.cpp ../example_project/crystal.cpp)
set_target_properties(other_projects PROPERTIES UNITY_BUILD OFF)
target_link_libraries(other_projects PRIVATE hjsolve_library)

if(HJSOLVE_PYTHON)
  add_test(NAME python COMMAND ${Python_EXECUTABLE} -B -m pytest --quiet
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(python PROPERTIES
    ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;HJSOLVE_PROGRAM=$<TARGET_FILE:hjsolve>")
endif()

# They link deal.II, which takes half a second to load, so the tests run in a few shards and not one by one.
foreach(shard RANGE 5)
  add_test(NAME shard_${shard} COMMAND hjsolve_tests --gtest_brief=1)
  set_tests_properties(shard_${shard}
    PROPERTIES ENVIRONMENT "GTEST_TOTAL_SHARDS=6;GTEST_SHARD_INDEX=${shard}" TIMEOUT 7200)
endforeach()
